package dev.ensuite.helpers.http;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import mockwebserver3.Dispatcher;
import mockwebserver3.MockResponse;
import mockwebserver3.MockResponseBody;
import mockwebserver3.SocketEffect;
import okhttp3.Handshake;
import okio.Buffer;
import okio.BufferedSink;
import okio.ByteString;

/** Turns MockWebServer's requests into ours, and our replies into its responses. */
final class Exchanges extends Dispatcher {
  private static final SocketEffect CLOSE = new SocketEffect.CloseSocket(true, false, false);

  private final Supplier<Layer> current;

  private final IntConsumer dropConnection;

  Exchanges(Supplier<Layer> current, IntConsumer dropConnection) {
    this.dropConnection = dropConnection;
    this.current = current;
  }

  @Override
  public MockResponse dispatch(mockwebserver3.RecordedRequest received) {
    Layer layer = current.get();
    layer.traffic.enter();
    try {
      RecordedRequest request = record(received, layer);
      layer.record(request);
      Reply reply = answer(request, layer);
      boolean answers =
          layer.traffic.pause(reply.delay) && reply.fault != Reply.Fault.BEFORE_RESPONSE;
      return answers ? response(reply, request, layer) : disconnect(received);
    } catch (InterruptedException scopeEnded) {
      return disconnect(received);
    } finally {
      layer.traffic.leave();
    }
  }

  private static RecordedRequest record(mockwebserver3.RecordedRequest received, Layer layer) {
    ByteString body = received.getBody();
    Handshake handshake = received.getHandshake();
    URI url = received.getUrl().uri();
    // The library's URL has its dot segments removed, and a test should see what was sent.
    String target = received.getTarget();
    URI uri =
        target.startsWith("/")
            ? URI.create(url.getScheme() + "://" + url.getRawAuthority() + Urls.legal(target))
            : url;
    Wire wire =
        new Wire(
            received.getVersion(), handshake == null ? null : handshake.tlsVersion().javaName());
    return new RecordedRequest(
        received.getMethod(),
        uri,
        received.getHeaders().toMultimap(),
        body == null ? new byte[0] : body.toByteArray(),
        wire,
        layer);
  }

  private static Reply answer(RecordedRequest request, Layer layer) {
    Callable<Reply> respond =
        () ->
            requireNonNull(
                layer.responderFor(request).respond(request),
                () -> "The responder returned null for " + request);
    try {
      return layer.scope.context().wrapCallable(respond).call();
    } catch (Throwable e) {
      if (!(e instanceof InterruptedException && layer.traffic.hasEnded())) {
        // A responder's own fatal has been counted as its cause, which error() then ignores.
        Throwable cause = e.getCause();
        layer.scope.error(
            cause != null && layer.scope.stats().failures().contains(cause) ? cause : e);
      }
      return Reply.text(501, String.valueOf(e.getMessage()));
    }
  }

  /** On HTTP/2 the library ignores the effect, and would send the headers. */
  private MockResponse disconnect(mockwebserver3.RecordedRequest received) {
    dropConnection.accept(received.getConnectionIndex());
    return new MockResponse.Builder().onResponseStart(CLOSE).build();
  }

  private static MockResponse response(Reply reply, RecordedRequest request, Layer layer) {
    MockResponse.Builder response =
        new MockResponse.Builder().status("HTTP/1.1 " + reply.status + " ");
    reply.headers.forEach(header -> response.addHeaderLenient(header.name(), header.value()));
    boolean http2 = request.protocol().equals("HTTP/2");

    if (request.method().equals("HEAD")) {
      response.setHeader("Content-Length", reply.body.length);
    } else if (reply.stream != null) {
      ReplyStream<?> stream = reply.stream;
      ReplyStream.Client client = stream.connect();
      Runnable disconnect = () -> stream.disconnect(client);
      layer.traffic.atEnd(disconnect);
      response.body(new StreamBody(client, !http2, disconnect)).removeHeader("Content-Length");
      if (http2) {
        response.bodyDelay(1, TimeUnit.NANOSECONDS); // makes the library flush the headers
      } else {
        response.addHeader("Transfer-Encoding", "chunked");
      }
    } else if (reply.body.length > 0) {
      response.body(new Buffer().write(reply.body));
    } else if (reply.status == 204) {
      response.removeHeader("Content-Length");
    }
    return (reply.fault == Reply.Fault.IN_BODY ? response.onResponseBody(CLOSE) : response).build();
  }

  private record StreamBody(ReplyStream.Client client, boolean framed, Runnable disconnect)
      implements MockResponseBody {
    @Override
    public long getContentLength() {
      return -1;
    }

    @Override
    public void writeTo(BufferedSink sink) throws IOException {
      try {
        for (Optional<byte[]> chunk = client.chunks.take();
            chunk.isPresent();
            chunk = client.chunks.take()) {
          write(sink, chunk.get());
        }
        if (framed) {
          sink.writeUtf8("0\r\n"); // the library adds the empty line after it
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      } finally {
        disconnect.run();
      }
    }

    /** An empty chunk would end the body. */
    private void write(BufferedSink sink, byte[] chunk) throws IOException {
      if (framed && chunk.length > 0) {
        sink.writeHexadecimalUnsignedLong(chunk.length)
            .writeUtf8("\r\n")
            .write(chunk)
            .writeUtf8("\r\n");
      } else {
        sink.write(chunk);
      }
      sink.flush();
    }
  }
}
