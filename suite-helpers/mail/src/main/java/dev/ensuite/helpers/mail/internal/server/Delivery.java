package dev.ensuite.helpers.mail.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mail.Letter;
import dev.ensuite.helpers.mail.internal.Inbox;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.subethamail.smtp.DropConnectionException;
import org.subethamail.smtp.MessageContext;
import org.subethamail.smtp.MessageHandler;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.server.Session;

/** One attempt to send a letter. */
final class Delivery implements MessageHandler {
  static final int MOST_BYTES = 25 << 20;

  private final MessageContext context;
  private final List<String> recipients = new ArrayList<>();
  private String sender = "";

  Delivery(MessageContext context) {
    this.context = context;
  }

  /** Returns the inbox as it was before. */
  private Inbox update(UnaryOperator<Inbox> change) throws RejectException {
    AtomicReference<Inbox> before = new AtomicReference<>(Inbox.EMPTY);
    try {
      Cell.<Inbox>ofConnection(
              context.getSMTPServer().getPortAllocated(),
              ((InetSocketAddress) context.getRemoteAddress()).getPort())
          .orElseThrow(() -> new IllegalStateException("This connection belongs to no test."))
          .update(
              inbox -> {
                before.set(inbox);
                return change.apply(inbox);
              });
    } catch (IllegalStateException ended) {
      throw new DropConnectionException(421, ended.getMessage());
    }
    return requireNonNull(before.get());
  }

  @Override
  public void from(String address) throws RejectException {
    sender = address;
    String what = "a letter from " + Messages.plain(address) + ", for now";
    Inbox before =
        update(
            inbox ->
                inbox.failures() == 0
                    ? inbox
                    : inbox.failing(inbox.failures() - 1).withRefusal(what));
    if (before.failures() > 0) {
      throw new RejectException(451, "4.3.0 The test has made this attempt fail. Try again later.");
    }
  }

  @Override
  public void recipient(String address) throws RejectException {
    String what = "the recipient " + Messages.plain(address);
    if (update(inbox -> inbox.refuses(address) ? inbox.withRefusal(what) : inbox)
        .refuses(address)) {
      throw new RejectException(550, "5.1.1 The test has made the server refuse this recipient.");
    }
    recipients.add(address);
  }

  @Override
  public @Nullable String data(InputStream data) throws RejectException, IOException {
    byte[] bytes = data.readNBytes(MOST_BYTES + 1);
    if (bytes.length > MOST_BYTES) {
      data.transferTo(OutputStream.nullOutputStream()); // a client listens only after its last line
      update(inbox -> inbox.withRefusal("a letter of more than 25 MB"));
      ((Session) context).resetMailTransaction(); // SubEtha does so only after a success
      throw new RejectException(552, "5.3.4 A letter may have 25 MB at most.");
    }
    Letter letter = MimeLetter.read(sender, recipients, bytes);
    update(inbox -> inbox.with(letter));
    return null;
  }

  @Override
  public void done() {}
}
