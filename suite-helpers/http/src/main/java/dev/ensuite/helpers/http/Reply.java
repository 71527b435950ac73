package dev.ensuite.helpers.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Header;
import dev.ensuite.helpers.http.internal.message.Json;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** What a fake peer answers. Immutable: each method returns a new reply. */
public final class Reply implements Responder {
  final Answer answer;

  Reply(Answer answer) {
    this.answer = answer;
  }

  /** A reply without a body. */
  public static Reply status(int status) {
    return new Reply(Answer.of(status, new byte[0]));
  }

  /** Plain text in UTF-8. */
  public static Reply text(int status, String body) {
    return new Reply(Answer.text(status, body));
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
        Answer.of(status, body.clone()).header(Header.CONTENT_TYPE, "application/octet-stream"));
  }

  /** Closes the connection without an answer. Many clients then repeat a GET. */
  public static Reply disconnect() {
    return new Reply(Answer.disconnect());
  }

  /**
   * Gives each reply in turn, and the last from then on. Each test and subtest carries on from
   * where its parent was, whatever its siblings have used.
   */
  public static Responder sequence(Responder first, Responder... later) {
    return new Sequence(
        Stream.concat(Stream.of(first), Stream.of(later)).map(Objects::requireNonNull).toList());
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
    return new Reply(answer.header(name, value));
  }

  /** Waits before answering. The wait ends with the test. */
  @CheckReturnValue
  public Reply delay(Duration time) {
    return new Reply(answer.after(requireNonNull(time, "time")));
  }

  /** Announces the whole body, sends half of it, and closes the connection. */
  @CheckReturnValue
  public Reply cutOff() {
    if (answer.body().length == 0) {
      throw new IllegalStateException(
          "Only a reply with a body can be cut off. Use Reply.disconnect(), or for a stream"
              + " dropConnections().");
    }
    return new Reply(answer.breaking(Answer.Fault.IN_BODY));
  }

  /** Returns this reply, whatever the request. */
  @Override
  public Reply respond(RecordedRequest request) {
    return this;
  }

  /** The position is kept by the scope, so that tests do not use up each other's replies. */
  private static final class Sequence implements Responder {
    private final List<Responder> replies;
    private final AtomicInteger outsideAPeer = new AtomicInteger();

    Sequence(List<Responder> replies) {
      this.replies = replies;
    }

    @Override
    public Reply respond(RecordedRequest request) throws Exception {
      int position = request.request.advance(this).orElseGet(outsideAPeer::getAndIncrement);
      return replies.get(Math.min(position, replies.size() - 1)).respond(request);
    }
  }
}
