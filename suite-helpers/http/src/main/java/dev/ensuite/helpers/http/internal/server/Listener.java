package dev.ensuite.helpers.http.internal.server;

import dev.ensuite.helpers.http.internal.stubs.Layer;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fake peer's port and connections. */
public final class Listener {
  private static final int BACKLOG = 1024;
  private static final int BIND_ATTEMPTS = 200;

  private final Options options;
  private final Supplier<Layer<?>> current;
  private final Set<Channel> connections = ConcurrentHashMap.newKeySet();

  // All guarded by this. A socket that is bound but does not listen keeps the port and refuses.
  private int port;
  private @Nullable Socket reservation;
  private @Nullable Open server;

  private record Open(Channel channel, ServerSocketChannel socket) {}

  public Listener(Options options, Supplier<Layer<?>> current) {
    this.options = options;
    this.current = current;
    if (options.startLater()) {
      pause();
    } else {
      listen();
    }
  }

  private static InetAddress loopback() throws IOException {
    return InetAddress.getByAddress("127.0.0.1", new byte[] {127, 0, 0, 1});
  }

  public synchronized int port() {
    return port;
  }

  /** Returns false if it was listening already. */
  public synchronized boolean listen() {
    if (server != null) {
      return false;
    }
    close();
    try {
      ServerSocketChannel socket = ServerSocketChannel.open(StandardProtocolFamily.INET);
      try {
        socket.setOption(StandardSocketOptions.SO_REUSEADDR, options.startLater());
        bind(address -> socket.bind(address, BACKLOG));
      } catch (IOException e) {
        socket.close();
        throw e;
      }
      // Clients can connect from now on, so nobody waits for Netty to take the socket over.
      server = new Open(bootstrap(socket).register().channel(), socket);
      port = socket.socket().getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot start the fake peer on port " + port, e);
    }
    return true;
  }

  @FunctionalInterface
  private interface Binding {
    void to(InetSocketAddress address) throws IOException;
  }

  /** A process that another test is starting holds all our sockets for a moment, closed or not. */
  private void bind(Binding binding) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        binding.to(new InetSocketAddress(loopback(), port));
        return;
      } catch (BindException e) {
        if (attempt == BIND_ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
      }
    }
  }

  private ServerBootstrap bootstrap(ServerSocketChannel socket) {
    var loop = Threads.SOCKETS.next();
    Protocols protocols = new Protocols(options, current);
    ChannelFactory<NioServerSocketChannel> factory = () -> new NioServerSocketChannel(socket);
    return new ServerBootstrap()
        .group(loop, loop)
        .channelFactory(factory)
        .childOption(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
        .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
        .childHandler(
            new ChannelInitializer<>() {
              @Override
              @SuppressWarnings("FutureReturnValueIgnored") // it returns the same future
              protected void initChannel(Channel connection) {
                connections.add(connection);
                connection.closeFuture().addListener(closed -> connections.remove(connection));
                protocols.serve(connection);
              }
            });
  }

  /** Stops listening, and keeps the port. */
  public synchronized void pause() {
    close();
    try {
      reservation = new Socket();
      reservation.setReuseAddress(port != 0);
      bind(reservation::bind);
      port = reservation.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot keep port " + port + " for the fake peer", e);
    }
  }

  public void dropConnections() {
    connections.forEach(Outlet::drop);
    current.get().traffic.endStreams();
  }

  public synchronized void close() {
    try {
      if (reservation != null) {
        reservation.close();
      }
    } catch (IOException e) {
      // It is as closed as it can be.
    }
    reservation = null;
    Open stopping = server;
    server = null;
    if (stopping != null) {
      EventLoop loop = stopping.channel.eventLoop();
      loop.execute(() -> closeAll(stopping.channel));
      // The JDK gives up the port only when the selector has next run.
      do {
        loop.submit(() -> {}).awaitUninterruptibly();
      } while (stopping.socket.isRegistered());
      dropConnections();
    }
  }

  /** In one go on their own thread, since each wait for it costs more than the closing. */
  @SuppressWarnings("FutureReturnValueIgnored") // on that thread it is done at once
  private void closeAll(Channel listening) {
    listening.close();
    connections.forEach(Outlet::drop);
  }
}
