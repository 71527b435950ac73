package dev.ensuite.helpers.mail.internal;

import dev.ensuite.helpers.services.spi.Messages;
import java.io.IOException;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Stops Jakarta Mail before it sends to another machine, as it would with a host that is written in
 * the code. The JDK asks its proxy selector before each socket connects, so this is one.
 */
final class MailGuard extends ProxySelector implements AutoCloseable {
  private static final Pattern LOOPBACK =
      Pattern.compile("(?i)localhost|127(\\.\\d+){3}|\\[(::1|0(:0){6}:1)]");

  private final @Nullable ProxySelector real = getDefault();
  private volatile boolean closed;

  MailGuard() {
    setDefault(this);
  }

  private static boolean isSending() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(frame -> frame.getClassName().endsWith(".smtp.SMTPTransport")));
  }

  @Override
  public List<java.net.Proxy> select(URI uri) {
    if (!closed
        && "socket".equals(uri.getScheme())
        && !LOOPBACK.matcher(String.valueOf(uri.getHost())).matches()
        && isSending()) {
      String refusal =
          "a letter for the server at "
              + uri.getAuthority()
              + " has been stopped, since no mail may leave the machine. Let the client take its"
              + " host and port from properties, such as mail.host and mail.port.";
      Messages.warn(refusal); // the application may swallow it
      throw new IllegalStateException("Ensuite: " + refusal);
    }
    return real == null ? List.of(java.net.Proxy.NO_PROXY) : real.select(uri);
  }

  @Override
  public void connectFailed(URI uri, SocketAddress address, IOException cause) {
    if (real != null) {
      real.connectFailed(uri, address, cause);
    }
  }

  @Override
  public void close() {
    closed = true;
    if (getDefault() == this) {
      setDefault(real);
    }
  }
}
