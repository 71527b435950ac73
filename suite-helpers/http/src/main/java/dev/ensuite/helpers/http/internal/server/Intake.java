package dev.ensuite.helpers.http.internal.server;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Bodies;
import dev.ensuite.helpers.http.internal.message.Text;
import dev.ensuite.helpers.http.internal.stubs.Layer;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.PrematureChannelClosureException;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gathers the requests of one connection or HTTP/2 stream, and has them answered in order. */
@SuppressWarnings("FutureReturnValueIgnored") // a write fails only if the client has gone
final class Intake extends SimpleChannelInboundHandler<HttpObject> {
  private static final int MAX_BYTES_AT_ONCE = 64 * 1024;

  private final Supplier<Layer<?>> current;

  // Only the connection's own thread touches these.
  private final List<byte[]> parts = new ArrayList<>();
  private CompletableFuture<?> answered = CompletableFuture.completedFuture(null);
  private @Nullable HttpRequest head;
  private long size;
  private boolean refused;
  private boolean handedOver;

  Intake(Supplier<Layer<?>> current) {
    this.current = current;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, HttpObject piece) {
    Throwable unreadable = piece.decoderResult().cause();
    if (refused || unreadable instanceof PrematureChannelClosureException) {
      return;
    }
    if (unreadable != null) {
      refuse(context, 400, "a request that it cannot read: " + unreadable.getMessage());
      return;
    }
    if (piece instanceof HttpRequest request) {
      head = request;
      size = 0;
    }
    HttpRequest request = requireNonNull(head);
    if (piece instanceof HttpContent content) {
      size += content.content().readableBytes();
      parts.add(ByteBufUtil.getBytes(content.content()));
    }
    if (Math.max(size, HttpUtil.getContentLength(request, 0L)) > Bodies.LIMIT) {
      refuse(
          context,
          413,
          request.method()
              + " "
              + Text.cut(request.uri())
              + " with a body of "
              + Bodies.OVER_THE_LIMIT);
    } else if (piece instanceof LastHttpContent last) {
      Incoming incoming = new Incoming(context.channel(), request, last.trailingHeaders(), body());
      // A reply that another thread has handed over may still wait in this one's queue.
      if (handedOver
          || size > MAX_BYTES_AT_ONCE
          || !Exchanges.answerAtOnce(incoming, current.get())) {
        then(() -> Exchanges.answer(incoming, current.get()));
      }
    } else if (piece instanceof HttpRequest && HttpUtil.is100ContinueExpected(request)) {
      then(
          () ->
              context
                  .writeAndFlush(
                      new DefaultFullHttpResponse(
                          HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE))
                  .awaitUninterruptibly());
    }
  }

  private byte[] body() {
    ByteBuffer whole = ByteBuffer.allocate((int) size);
    parts.forEach(whole::put);
    parts.clear();
    return whole.array();
  }

  private void then(Runnable step) {
    handedOver = true;
    answered = answered.whenCompleteAsync((result, failure) -> step.run(), Threads.RESPONDERS);
  }

  private void refuse(ChannelHandlerContext context, int status, String what) {
    refused = true;
    parts.clear();
    String message = "The fake peer got " + what;
    Layer<?> layer = current.get();
    then(
        () -> {
          layer.scope.error(new AssertionError(message));
          new Outlet(context.channel(), true, false)
              .send(Answer.text(status, message).header("Connection", "close"), false);
          // A client that is still sending would see a reset in place of the answer.
          context.executor().schedule(() -> context.close(), 500, TimeUnit.MILLISECONDS);
        });
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      then(context::close);
    }
    context.fireUserEventTriggered(event);
  }

  /** The client has broken the connection or the stream. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof Error) {
      current.get().scope.error(cause);
    }
    context.close();
  }
}
