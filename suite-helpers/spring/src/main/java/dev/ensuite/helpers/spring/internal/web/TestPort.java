package dev.ensuite.helpers.spring.internal.web;

import dev.ensuite.helpers.spring.internal.Work;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A scope's own port, which passes connections on to the application. The application tells them
 * apart by the port that they come from, so any client is traced with no header to set.
 */
public final class TestPort implements AutoCloseable {
  private record Caller(Work work, int serverPort, Socket socket) {}

  private static final Map<Integer, Caller> CALLERS = new ConcurrentHashMap<>();

  // A request may be read just after its test has ended, and must not then pass for another's. The
  // system does not reuse the port within this time.
  private static final Executor LATER =
      CompletableFuture.delayedExecutor(10, TimeUnit.SECONDS, Runnable::run);

  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(null, task, "ensuite-port", 0, false);
            thread.setDaemon(true);
            return thread;
          });

  private final Work work;
  private final ServerSocket door;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();

  private TestPort(Work work) {
    this.work = work;
    try {
      door = new ServerSocket(0, 128, InetAddress.getByName("localhost"));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot open a port for " + work, e);
    }
    THREADS.execute(this::accept);
  }

  public static int of(Work work) {
    if (work.application().port() == 0) {
      throw new IllegalStateException(
          "The application has no server. Give @SpringBootTest webEnvironment = RANDOM_PORT.");
    }
    return work.resource(TestPort.class, t -> new TestPort(work)).door.getLocalPort();
  }

  /** Returns the work that a connection to the application comes from, if it came through here. */
  static @Nullable Work callerAt(int remotePort, int serverPort) {
    Caller caller = CALLERS.get(remotePort);
    return caller != null && caller.serverPort == serverPort ? caller.work : null;
  }

  private void accept() {
    try {
      while (true) {
        Socket client = door.accept();
        THREADS.execute(() -> relay(client));
      }
    } catch (IOException closed) {
      // The scope has ended.
    }
  }

  private void relay(Socket client) {
    Socket server = new Socket();
    sockets.addAll(List.of(client, server));
    int port = work.application().port();
    Caller caller = new Caller(work, port, server);
    int from = 0;
    try (client;
        server) {
      if (!door.isClosed()) {
        server.connect(new InetSocketAddress(address(), port));
        from = server.getLocalPort();
        CALLERS.put(from, caller);
        Future<?> upward = THREADS.submit(() -> pump(client, server));
        pump(server, client);
        upward.get(1, TimeUnit.SECONDS); // a server may answer before it has read all
      }
    } catch (IOException | ExecutionException | TimeoutException ended) {
      // The client sees its connection close, as it would without us.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      sockets.removeAll(List.of(client, server));
      int used = from;
      LATER.execute(() -> CALLERS.remove(used, caller));
    }
  }

  private InetAddress address() throws IOException {
    String bound = work.application().context().getEnvironment().getProperty("server.address");
    InetAddress address = bound == null ? null : InetAddress.getByName(bound);
    return address == null || address.isAnyLocalAddress()
        ? InetAddress.getLoopbackAddress()
        : address;
  }

  private static void pump(Socket from, Socket to) {
    try {
      to.setTcpNoDelay(true);
      from.getInputStream().transferTo(to.getOutputStream());
      to.shutdownOutput();
    } catch (IOException broken) {
      close(from);
      close(to);
    }
  }

  private static void close(Closeable socket) {
    try {
      socket.close();
    } catch (IOException alreadyClosed) {
      // That was the aim.
    }
  }

  @Override
  public void close() {
    close(door);
    sockets.forEach(TestPort::close);
  }
}
