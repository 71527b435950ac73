package dev.ensuite.helpers.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a fake peer answers. Immutable: each method returns a new reply. */
public final class Reply implements Responder {
  enum Fault {
    NONE,
    BEFORE_RESPONSE,
    IN_BODY
  }

  final int status;
  final List<Header> headers;
  final byte[] body;
  final Duration delay;
  final Fault fault;
  final @Nullable ReplyStream<?> stream;

  private Reply(
      int status,
      List<Header> headers,
      byte[] body,
      Duration delay,
      Fault fault,
      @Nullable ReplyStream<?> stream) {
    if (status < 200 || status > 999) {
      throw new IllegalArgumentException(
          "A reply's status runs from 200 to 999, and is not " + status + ".");
    }
    if ((status == 204 || status == 304) && body.length > 0) {
      throw new IllegalArgumentException(
          "A " + status + " reply has no body. Use Reply.status(" + status + ").");
    }
    this.status = status;
    this.headers = headers;
    this.body = body;
    this.delay = delay;
    this.fault = fault;
    this.stream = stream;
  }

  /** A reply without a body. */
  public static Reply status(int status) {
    return new Reply(status, List.of(), new byte[0], Duration.ZERO, Fault.NONE, null);
  }

  /** Plain text in UTF-8. */
  public static Reply text(int status, String body) {
    return bytes(status, body.getBytes(UTF_8))
        .header(Header.CONTENT_TYPE, "text/plain; charset=utf-8");
  }

  /**
   * JSON. A string is sent as it is, so it may be malformed; anything else is written by Jackson.
   */
  public static Reply json(int status, Object body) {
    return bytes(status, Json.write(body).getBytes(UTF_8))
        .header(Header.CONTENT_TYPE, "application/json");
  }

  /** Bytes, as {@code application/octet-stream}. */
  public static Reply bytes(int status, byte[] body) {
    return new Reply(
        status,
        List.of(new Header(Header.CONTENT_TYPE, "application/octet-stream")),
        body.clone(),
        Duration.ZERO,
        Fault.NONE,
        null);
  }

  /** Closes the connection without an answer. Many clients then repeat a GET. */
  public static Reply disconnect() {
    return new Reply(200, List.of(), new byte[0], Duration.ZERO, Fault.BEFORE_RESPONSE, null);
  }

  /**
   * Gives each reply in turn, and the last from then on. Each test and subtest carries on from
   * where its parent was, whatever its siblings have used.
   */
  public static Responder sequence(Responder first, Responder... later) {
    return new Sequence(
        Stream.concat(Stream.of(first), Stream.of(later)).map(Objects::requireNonNull).toList());
  }

  static Reply streaming(ReplyStream<?> stream, String contentType) {
    return new Reply(
        200,
        List.of(
            new Header(Header.CONTENT_TYPE, contentType), new Header("Cache-Control", "no-cache")),
        new byte[0],
        Duration.ZERO,
        Fault.NONE,
        stream);
  }

  /** Adds a header value, or replaces the content type. The server sets the length itself. */
  @CheckReturnValue
  public Reply header(String name, String value) {
    if (name.equalsIgnoreCase("Content-Length") || name.equalsIgnoreCase("Transfer-Encoding")) {
      throw new IllegalArgumentException(
          "The server sets "
              + name
              + " itself. Use ReplyStream for chunks, or cutOff() for a short body.");
    }
    return new Reply(status, Header.plus(headers, name, value), body, delay, fault, stream);
  }

  /** Waits before answering. The wait ends with the test. */
  @CheckReturnValue
  public Reply delay(Duration time) {
    return new Reply(status, headers, body, requireNonNull(time, "time"), fault, stream);
  }

  /** Announces the whole body, sends half of it, and closes the connection. */
  @CheckReturnValue
  public Reply cutOff() {
    if (body.length == 0) {
      throw new IllegalStateException(
          "Only a reply with a body can be cut off. Use Reply.disconnect(), or for a stream"
              + " dropConnections().");
    }
    return new Reply(status, headers, body, delay, Fault.IN_BODY, stream);
  }

  /** Returns this reply, whatever the request. */
  @Override
  public Reply respond(RecordedRequest request) {
    return this;
  }
}
