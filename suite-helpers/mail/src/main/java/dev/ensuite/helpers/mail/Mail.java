package dev.ensuite.helpers.mail;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.internal.Inbox;
import dev.ensuite.helpers.mail.internal.Inboxes;
import dev.ensuite.helpers.mail.internal.MailProperties;
import dev.ensuite.helpers.mail.internal.MailServer;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.AppProperties;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.Isolator;
import dev.ensuite.helpers.services.spi.Patience;
import dev.ensuite.helpers.services.spi.Placement;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * A real SMTP server in which tests never see each other's letters. It delivers nothing.
 *
 * <p>Every test and subtest starts with its parent's letters and faults, and its own are gone when
 * it ends, unless it is a step. Always pass the caller's own scope. Every method is safe on any
 * thread.
 */
public final class Mail
    implements Addressable, BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private static final Patience LETTERS = Patience.ofMillis(10_000);

  private final Isolator<Cell<Inbox>, Inbox> isolation = new Isolator<>("the mail");

  /** Creates a helper that has no letter yet. */
  public Mail() {}

  /**
   * Returns {@code smtp://127.0.0.1:port} for {@code t}. Any login is taken, or none, and STARTTLS
   * is offered. The port, and the connections to it, end with {@code t}.
   */
  public URI uri(TestScope t) {
    return URI.create("smtp://127.0.0.1:" + isolation.copy(t).port(t));
  }

  /** Returns all letters, the parent's too, oldest first. */
  public List<Letter> letters(TestScope t) {
    return isolation.copy(t).get().since(Inbox.EMPTY);
  }

  /** Like {@link #await(TestScope, int, Duration)}, for 10 seconds. */
  public List<Letter> await(TestScope t, int count) {
    return await(t, count, LETTERS.duration());
  }

  /**
   * Waits until at least {@code count} letters have come since {@code t} began, and returns all
   * that have, oldest first.
   *
   * @throws AssertionError after the limit, with what did arrive
   */
  public List<Letter> await(TestScope t, int count, Duration limit) {
    if (count < 0 || limit.isNegative()) {
      throw new IllegalArgumentException("The count and the limit must not be negative.");
    }
    Inbox start = isolation.startOf(t);
    Cell<Inbox> cell = isolation.copy(t);
    Inbox now =
        Actions.unchecked(
            "The wait for letters was ended",
            () -> cell.await(inbox -> inbox.since(start).size() >= count, limit));
    List<Letter> arrived = now.since(start);
    if (arrived.size() < count) {
      List<String> lines = now.describe(start);
      throw new AssertionError(
          "Waited "
              + limit.toMillis()
              + " ms for "
              + count
              + (count == 1 ? " letter" : " letters")
              + ", and got "
              + arrived.size()
              + "."
              + (lines.isEmpty() ? "" : " What did arrive:\n  " + String.join("\n  ", lines)));
    }
    return arrived;
  }

  /** Makes the server refuse an address, in any case, for good: with 550. */
  public void refuse(TestScope t, String recipient) {
    requireNonNull(recipient, "recipient");
    isolation.copy(t).update(inbox -> inbox.refusing(recipient));
  }

  /** Makes the server fail the next attempts to send, for now: with 451. Zero ends that. */
  public void failNext(TestScope t, int attempts) {
    if (attempts < 0) {
      throw new IllegalArgumentException("The number of attempts is " + attempts + ".");
    }
    isolation.copy(t).update(inbox -> inbox.failing(attempts));
  }

  @Override
  public String kind() {
    return "smtp";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) {
    return ServiceAddress.of(uri(t).toString());
  }

  @Override
  public Map<String, String> properties(TestScope application, AppProperties own, boolean byField) {
    return new MailProperties(own).leadingTo(uri(application), byField);
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    Cell<Inbox> first =
        Placement.of(ctx, this)
            .flatMap(placed -> Cell.ofContainer(placed.container(), Inbox.class))
            .orElseGet(() -> MailServer.newCell(t));
    Context opened = isolation.open(ctx, t, new Inboxes(first));
    isolation.copy(t);
    return opened;
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }
}
