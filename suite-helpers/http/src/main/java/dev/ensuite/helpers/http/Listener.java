package dev.ensuite.helpers.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fake peer's port and connections. */
final class Listener {
  private final HttpMock.Options options;
  private final Supplier<Layer> current;
  private final Set<Channel> connections = ConcurrentHashMap.newKeySet();

  // All guarded by this. A socket that is bound but does not listen keeps the port and refuses.
  private int port;
  private @Nullable Socket reservation;
  private @Nullable Open server;

  private record Open(Channel channel, ServerSocketChannel socket) {}

  Listener(HttpMock.Options options, Supplier<Layer> current) {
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

  synchronized int port() {
    return port;
  }

  /** Returns false if it was listening already. */
  synchronized boolean listen() {
    if (server != null) {
      return false;
    }
    close();
    try {
      ServerSocketChannel socket = ServerSocketChannel.open(StandardProtocolFamily.INET);
      ChannelFuture bound = bootstrap(socket).bind(loopback(), port).awaitUninterruptibly();
      if (!bound.isSuccess()) {
        throw new IOException(bound.cause());
      }
      server = new Open(bound.channel(), socket);
      port = socket.socket().getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot start the fake peer on port " + port, e);
    }
    return true;
  }

  private ServerBootstrap bootstrap(ServerSocketChannel socket) {
    var loop = Threads.SOCKETS.next();
    Protocols protocols = new Protocols(options, current);
    ChannelFactory<NioServerSocketChannel> factory = () -> new NioServerSocketChannel(socket);
    return new ServerBootstrap()
        .group(loop, loop)
        .channelFactory(factory)
        .option(ChannelOption.SO_REUSEADDR, options.startLater())
        .option(ChannelOption.SO_BACKLOG, 1024)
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
    connections.forEach(Outlet::drop);
    current.get().traffic.endStreams();
  }

  synchronized void close() {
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
      stopping.channel.close().awaitUninterruptibly();
      // The JDK gives up the port only when the selector has next run.
      do {
        stopping.channel.eventLoop().submit(() -> {}).awaitUninterruptibly();
      } while (stopping.socket.isRegistered());
      dropConnections();
    }
  }
}
