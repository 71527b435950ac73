package dev.ensuite.helpers.io;

import dev.ensuite.TestScope;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;

/** For tests that need a server which may not be there. */
public final class Network {
  private Network() {}

  /** Like {@link #skipUnlessReachable(TestScope, String, int, Duration)}, within two seconds. */
  public static void skipUnlessReachable(TestScope t, String host, int port) {
    skipUnlessReachable(t, host, port, Duration.ofSeconds(2));
  }

  /**
   * Skips {@code t}, with the reason, unless a TCP connection can be made in that time. Nothing is
   * sent.
   */
  public static void skipUnlessReachable(TestScope t, String host, int port, Duration within) {
    InetSocketAddress address = new InetSocketAddress(host, port);
    try (Socket socket = new Socket()) {
      socket.connect(address, (int) Math.max(1, Math.min(Integer.MAX_VALUE, within.toMillis())));
    } catch (IOException e) {
      throw t.skip(host + ":" + port + " does not answer: " + e);
    }
  }
}
