package dev.ensuite.helpers.services.spi;

import dev.ensuite.helpers.services.internal.Ports;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * A loopback port that leads to a server, for one scope. Closing it cuts every connection through
 * it and refuses new ones, so a leaked client cannot write into a later test. A subclass may watch
 * or change what passes.
 */
public class Gate implements AutoCloseable {
  // A leaked client keeps trying its old port, so a later gate must not get that.
  private static final int PORTS_REMEMBERED = 2048;
  private static final Set<Integer> USED = new LinkedHashSet<>();

  // Many gates last for one test, and each needs three threads.
  private static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          task -> {
            Thread thread = new Thread(null, task, "ensuite-gate", 0, false);
            thread.setDaemon(true);
            return thread;
          });

  private final InetSocketAddress server;
  private final ServerSocket door;

  // Both guarded by sockets.
  private final Set<Socket> sockets = new HashSet<>();
  private boolean closed;

  /** Opens a port on 127.0.0.1. */
  public Gate(InetSocketAddress server) throws IOException {
    this.server = server;
    this.door = freshPort();
    THREADS.execute(this::accept);
  }

  private static ServerSocket freshPort() throws IOException {
    synchronized (USED) {
      for (int attempt = 1; ; attempt++) {
        ServerSocket socket = new ServerSocket(0, 512, Ports.loopback());
        if (USED.add(socket.getLocalPort()) || attempt == 50) {
          if (USED.size() > PORTS_REMEMBERED) {
            USED.remove(USED.iterator().next());
          }
          return socket;
        }
        socket.close();
      }
    }
  }

  /** Returns the port for clients. */
  public final int port() {
    return door.getLocalPort();
  }

  /** Carries what one client sends until that ends, on a thread of its own. */
  protected void toServer(InputStream client, OutputStream server) throws IOException {
    client.transferTo(server);
  }

  /** Carries what the server sends to one client until that ends, on a thread of its own. */
  protected void toClient(InputStream server, OutputStream client) throws IOException {
    server.transferTo(client);
  }

  /** Returns a socket that is not yet connected, for one client's way to the server. */
  protected Socket newSocket() throws IOException {
    return new Socket(java.net.Proxy.NO_PROXY);
  }

  /**
   * Carries one connection in both directions, through {@link #toServer} and {@link #toClient}. An
   * override closes both sockets in the end, which may be after it has returned. If it throws, the
   * gate closes them.
   */
  protected void carry(Socket client, Socket server) throws IOException {
    THREADS.execute(() -> answer(server, client));
    toServer(client.getInputStream(), server.getOutputStream());
    server.shutdownOutput(); // answers may still come
  }

  private void accept() {
    try {
      while (true) {
        Socket client = door.accept();
        THREADS.execute(() -> serve(client));
      }
    } catch (IOException e) {
      cut(door); // if it is still open, clients are refused and not left waiting
    }
  }

  private void serve(Socket client) {
    List<Socket> both = new ArrayList<>(List.of(client));
    try {
      admit(client);
      Socket upstream = newSocket();
      both.add(upstream);
      admit(upstream);
      upstream.connect(server, (int) Waits.CONNECT.duration().toMillis());
      carry(client, upstream);
    } catch (IOException | RuntimeException e) {
      cut(both.toArray(Socket[]::new));
    }
  }

  private void answer(Socket upstream, Socket client) {
    try {
      toClient(upstream.getInputStream(), client.getOutputStream());
    } catch (IOException e) {
      // One side has gone.
    } finally {
      cut(client, upstream);
    }
  }

  private void admit(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    synchronized (sockets) {
      if (closed) {
        throw new SocketException("The gate is closed");
      }
      sockets.removeIf(Socket::isClosed);
      sockets.add(socket);
    }
  }

  private static void cut(Closeable... ended) {
    for (Closeable socket : ended) {
      try {
        socket.close();
      } catch (IOException e) {
        // It is as closed as it can be.
      }
    }
  }

  /** The server may still be at work on what it has been sent. A second call does nothing. */
  @Override
  public final void close() throws IOException {
    Socket[] open;
    synchronized (sockets) {
      closed = true;
      open = sockets.toArray(Socket[]::new);
    }
    cut(open);
    door.close();
  }
}
