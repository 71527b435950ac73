package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.services.spi.Gate;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A work's own port, which leads to the application. The application tells connections apart by the
 * port that they come from, so any client is traced with no header to set.
 *
 * <p>Each connection binds its port, so no other socket has that number, and keeps it for as long
 * as the server may still read a request from it.
 */
final class TestPort<W> extends Gate {
  private static final Executor LATER =
      CompletableFuture.delayedExecutor(60, TimeUnit.SECONDS, Runnable::run);

  private final InetAddress server;
  private final W work;
  private final Map<Integer, W> senders;

  TestPort(InetSocketAddress server, W work, Map<Integer, W> senders) throws IOException {
    super(server);
    this.server = server.getAddress();
    this.work = work;
    this.senders = senders;
  }

  @Override
  protected Socket newSocket() throws IOException {
    Upstream socket = new Upstream();
    socket.bind(new InetSocketAddress(server, 0));
    senders.put(socket.getLocalPort(), work);
    return socket;
  }

  @Override
  protected void carry(Socket client, Socket upstream) throws IOException {
    Thread answers =
        new Thread(
            null, () -> ((TestPort<?>.Upstream) upstream).answer(client), "ensuite-port", 0, false);
    answers.setDaemon(true);
    answers.start();
    toServer(client.getInputStream(), upstream.getOutputStream());
    upstream.shutdownOutput(); // answers may still come
  }

  /** Closing it only tells the server that no more will come. The server then hangs up. */
  private final class Upstream extends Socket {
    private final AtomicBoolean released = new AtomicBoolean();

    Upstream() {
      super(java.net.Proxy.NO_PROXY);
    }

    void answer(Socket client) {
      try {
        try (client) {
          toClient(getInputStream(), client.getOutputStream());
        } catch (IOException clientHasGone) {
          close();
          getInputStream().transferTo(OutputStream.nullOutputStream());
        }
      } catch (IOException serverHasGone) {
        // Then it reads no more either.
      } finally {
        release();
      }
    }

    @Override
    public synchronized void close() throws IOException {
      if (!isConnected()) {
        release();
      } else if (!released.get()) {
        LATER.execute(this::release); // a stream of events may never notice
        if (!isOutputShutdown()) {
          shutdownOutput();
        }
      }
    }

    private void release() {
      if (released.compareAndSet(false, true)) {
        senders.remove(getLocalPort());
        try {
          super.close();
        } catch (IOException e) {
          // It is as closed as it can be.
        }
      }
    }
  }
}
