package dev.ensuite.helpers.http.internal.server;

import dev.ensuite.helpers.http.internal.message.Bodies;
import dev.ensuite.helpers.http.internal.stubs.Layer;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerUpgradeHandler;
import io.netty.handler.codec.http2.CleartextHttp2ServerUpgradeHandler;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2ServerUpgradeCodec;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;

/** Sets a connection up for HTTP/1 or HTTP/2, with or without TLS. */
record Protocols(Options options, Supplier<Layer<?>> current) {
  private static final int MAX_HEAD_BYTES = 1024 * 1024;

  void serve(Channel connection) {
    ChannelPipeline pipeline = connection.pipeline();
    if (options.tls()) {
      SSLEngine engine = Tls.get().serving().createSSLEngine();
      engine.setUseClientMode(false);
      engine.setHandshakeApplicationProtocolSelector(
          (self, offered) ->
              Stream.of("h2", "http/1.1").filter(offered::contains).findFirst().orElse(""));
      pipeline.addLast(new SslHandler(engine), new AfterHandshake(this, engine));
    } else if (options.http2()) {
      HttpServerCodec http1 = http1();
      HttpServerUpgradeHandler upgrade =
          new HttpServerUpgradeHandler(
              http1,
              protocol ->
                  "h2c".contentEquals(protocol)
                      ? new Http2ServerUpgradeCodec(http2(), streams())
                      : null,
              Bodies.LIMIT);
      ChannelHandler priorKnowledge =
          new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel same) {
              String after = pipeline.context(this).name();
              pipeline.addAfter(after, "http2", http2()).addAfter("http2", null, streams());
            }
          };
      pipeline.addLast(
          new CleartextHttp2ServerUpgradeHandler(http1, upgrade, priorKnowledge),
          new Intake(current));
    } else {
      pipeline.addLast(http1(), new Intake(current));
    }
  }

  private static HttpServerCodec http1() {
    return new HttpServerCodec(
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_HEAD_BYTES)
            .setMaxHeaderSize(MAX_HEAD_BYTES));
  }

  private static Http2FrameCodec http2() {
    return Http2FrameCodecBuilder.forServer()
        .initialSettings(
            new Http2Settings().maxHeaderListSize(MAX_HEAD_BYTES).maxConcurrentStreams(10_000))
        .gracefulShutdownTimeoutMillis(0)
        .build();
  }

  private ChannelHandler streams() {
    return new Http2MultiplexHandler(
        new ChannelInitializer<>() {
          @Override
          protected void initChannel(Channel stream) {
            stream
                .pipeline()
                .addLast(new Http2StreamFrameToHttpObjectCodec(true, false), new Intake(current));
          }
        });
  }

  private static final class AfterHandshake extends ChannelInboundHandlerAdapter {
    private final Protocols protocols;
    private final SSLEngine engine;

    AfterHandshake(Protocols protocols, SSLEngine engine) {
      this.protocols = protocols;
      this.engine = engine;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // nothing follows a close
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
      if (event instanceof SslHandshakeCompletionEvent handshake && handshake.isSuccess()) {
        ChannelPipeline pipeline = context.pipeline();
        if ("h2".equals(engine.getApplicationProtocol())) {
          pipeline.addLast(http2(), protocols.streams());
        } else {
          pipeline.addLast(http1());
        }
        pipeline.addLast(new Intake(protocols.current)).remove(this);
      } else if (event instanceof ChannelInputShutdownEvent) {
        context.close();
      }
    }

    /** A client that does not trust the certificate says so itself. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // nothing follows a close
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }
  }
}
