package dev.ensuite.helpers.http;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ServerSocketFactory;
import mockwebserver3.MockWebServer;
import okhttp3.Protocol;
import org.jspecify.annotations.Nullable;

/** A fake peer's port and connections. */
final class Listener {
  // MockWebServer only logs a request that it cannot read, such as a GET with a body, and
  // leaves its client waiting. The log is how we hear of it.
  private static final Logger LOG = Logger.getLogger(MockWebServer.class.getName());
  // This one would print a stack for every HTTP/2 connection that is broken on purpose.
  private static final Logger HTTP2_LOG = Logger.getLogger("okhttp3.OkHttpClient");
  private static final Pattern LOGGED_PORT = Pattern.compile("MockWebServer\\{port=(\\d+)");
  private static final Map<Integer, Listener> BY_PORT = new ConcurrentHashMap<>();

  static {
    LOG.setFilter(Listener::isForOthers);
    if (HTTP2_LOG.getFilter() == null) {
      HTTP2_LOG.setFilter(
          entry ->
              !String.valueOf(entry.getMessage()).contains("Listener failure for MockWebServer"));
    }
  }

  private final HttpMock.Options options;
  private final Supplier<Layer> current;

  // By the number that the library gives each: they count from 0 in the order of arrival.
  private final Map<Integer, Socket> connections = new ConcurrentHashMap<>();

  // All guarded by this. A socket that is bound but does not listen keeps the port and refuses.
  private int port;
  private @Nullable Socket reservation;
  private @Nullable MockWebServer server;

  Listener(HttpMock.Options options, Supplier<Layer> current) {
    this.options = options;
    this.current = current;
    if (options.startLater()) {
      pause();
    } else {
      listen();
    }
  }

  private static boolean isForOthers(LogRecord entry) {
    Matcher port = LOGGED_PORT.matcher(String.valueOf(entry.getMessage()));
    Listener listener = port.find() ? BY_PORT.get(Integer.valueOf(port.group(1))) : null;
    if (listener != null && entry.getLevel().equals(Level.SEVERE)) {
      listener
          .current
          .get()
          .scope
          .error(
              new AssertionError(
                  "The fake peer got a request that it cannot read: " + entry.getThrown(),
                  entry.getThrown()));
      listener.dropConnections();
    }
    return listener == null
        && !String.valueOf(entry.getMessage()).startsWith("MockWebServer{closed}");
  }

  private static InetAddress loopback() throws IOException {
    return InetAddress.getByAddress("127.0.0.1", new byte[] {127, 0, 0, 1});
  }

  synchronized int port() {
    return port;
  }

  /** Returns false if it was listening already. */
  synchronized boolean listen() {
    if (server != null) {
      return false;
    }
    MockWebServer fresh = new MockWebServer();
    fresh.setDispatcher(
        new Exchanges(
            current,
            index -> Optional.ofNullable(connections.get(index)).ifPresent(Listener::drop)));
    fresh.setServerSocketFactory(new Sockets());
    if (options.tls()) {
      fresh.useHttps(Tls.get().serving());
    } else if (options.http2()) {
      fresh.setProtocols(List.of(Protocol.H2_PRIOR_KNOWLEDGE));
    }
    close();
    try {
      fresh.start(loopback(), port);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot start the fake peer on port " + port, e);
    }
    server = fresh;
    port = fresh.getPort();
    BY_PORT.put(port, this);
    return true;
  }

  /** Stops listening, and keeps the port. */
  synchronized void pause() {
    close();
    try {
      reservation = new Socket();
      reservation.setReuseAddress(port != 0);
      reservation.bind(new InetSocketAddress(loopback(), port));
      port = reservation.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot keep port " + port + " for the fake peer", e);
    }
  }

  void dropConnections() {
    connections.values().forEach(Listener::drop);
    current.get().traffic.endStreams();
  }

  private static void drop(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // It is as closed as it can be.
    }
  }

  synchronized void close() {
    if (reservation != null) {
      drop(reservation);
      reservation = null;
    }
    MockWebServer stopping = server;
    server = null;
    if (stopping != null) {
      BY_PORT.remove(port, this);
      dropConnections();
      stopping.close();
    }
  }

  private final class Sockets extends ServerSocketFactory {
    @Override
    public ServerSocket createServerSocket() throws IOException {
      return new ServerSocket() {
        private int accepted;

        @Override
        public void bind(SocketAddress address, int ignored) throws IOException {
          setReuseAddress(options.startLater());
          super.bind(address, 1024);
        }

        @Override
        public Socket accept() throws IOException {
          Socket socket = super.accept();
          // Headers and body are written apart, and would wait 40 ms for each other.
          socket.setTcpNoDelay(true);
          connections.values().removeIf(Socket::isClosed);
          connections.put(accepted++, socket);
          return socket;
        }
      };
    }

    @Override
    public ServerSocket createServerSocket(int port) throws IOException {
      return createServerSocket(port, 0);
    }

    @Override
    public ServerSocket createServerSocket(int port, int backlog) throws IOException {
      return createServerSocket(port, backlog, loopback());
    }

    @Override
    public ServerSocket createServerSocket(int port, int backlog, InetAddress address)
        throws IOException {
      ServerSocket socket = createServerSocket();
      socket.bind(new InetSocketAddress(address, port), backlog);
      return socket;
    }
  }
}
