package dev.ensuite.helpers.http.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Feed;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpHeadersFactory;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.AsciiString;
import java.util.Optional;

/**
 * Writes one response, and blocks for all but a short one.
 *
 * @param chunks whether the client knows chunks, which one of HTTP/1.0 does not
 * @param closes whether the connection ends with the response
 */
@SuppressWarnings("FutureReturnValueIgnored") // a write fails only if the client has gone
record Outlet(Channel channel, boolean chunks, boolean closes) {
  private static final int FITS_THE_SOCKET = 4096;

  /** Closes the whole connection at once, with no farewell from TLS or HTTP/2. */
  static void drop(Channel channel) {
    Channel connection = channel instanceof Http2StreamChannel ? channel.parent() : channel;
    ChannelHandlerContext first = connection.pipeline().firstContext();
    ChannelFuture closed = first == null ? connection.close() : first.close();
    if (!connection.eventLoop().inEventLoop()) {
      closed.awaitUninterruptibly();
    }
  }

  static boolean takesAtOnce(Answer reply) {
    return reply.stream() == null
        && reply.fault() == Answer.Fault.NONE
        && reply.body().length <= FITS_THE_SOCKET;
  }

  private HttpResponse head(Answer reply) {
    HttpResponse head =
        new DefaultHttpResponse(
            HttpVersion.HTTP_1_1,
            HttpResponseStatus.valueOf(reply.status()),
            DefaultHttpHeadersFactory.headersFactory().withValidation(false));
    reply
        .headers()
        .forEach(
            header ->
                head.headers().add(header.name(), new AsciiString(header.value().getBytes(UTF_8))));
    if (closes) {
      head.headers().set("Connection", "close");
    }
    return head;
  }

  void send(Answer reply, boolean headOnly) {
    HttpResponse head = head(reply);
    if (reply.status() != 204) {
      head.headers().set("Content-Length", reply.body().length);
    }
    if (!chunks && !closes) {
      head.headers().set("Connection", "keep-alive");
    }
    channel.write(head);
    if (reply.fault() == Answer.Fault.IN_BODY && !headOnly) {
      write(
          new DefaultHttpContent(Unpooled.wrappedBuffer(reply.body(), 0, reply.body().length / 2)));
      drop(channel);
    } else {
      ChannelFuture written =
          channel.writeAndFlush(
              headOnly
                  ? LastHttpContent.EMPTY_LAST_CONTENT
                  : new DefaultLastHttpContent(Unpooled.wrappedBuffer(reply.body())));
      if (reply.body().length > FITS_THE_SOCKET) {
        written.awaitUninterruptibly(); // or a close that follows would cut it short
      }
    }
  }

  void stream(Answer reply, Feed.Client client) throws InterruptedException {
    HttpResponse head = head(reply);
    HttpUtil.setTransferEncodingChunked(head, chunks);
    boolean open = write(head);
    while (open) {
      Optional<byte[]> chunk = client.chunks.take();
      if (chunk.isEmpty()) {
        write(LastHttpContent.EMPTY_LAST_CONTENT);
        return;
      }
      open = write(new DefaultHttpContent(Unpooled.wrappedBuffer(chunk.get())));
    }
  }

  /**
   * Closes the connection if the client or the reply has asked for that, or only that ends the
   * body.
   */
  void finish(Answer reply) {
    boolean asked = !(channel instanceof Http2StreamChannel) && !HttpUtil.isKeepAlive(head(reply));
    if (asked || (!chunks && reply.stream() != null)) {
      channel.close();
    }
  }

  private boolean write(Object piece) {
    return channel.writeAndFlush(piece).awaitUninterruptibly().isSuccess();
  }
}
