package dev.ensuite.helpers.http.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a fake peer sends. Nobody changes the body. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Answer(
    int status,
    List<Header> headers,
    byte[] body,
    Duration delay,
    Fault fault,
    @Nullable Feed stream)
    implements Answerer {
  /** Where the connection breaks. */
  public enum Fault {
    NONE,
    BEFORE_RESPONSE,
    IN_BODY
  }

  public static Answer of(int status, byte[] body) {
    if (status < 200 || status > 999) {
      throw new IllegalArgumentException(
          "A reply's status runs from 200 to 999, and is not " + status + ".");
    }
    if ((status == 204 || status == 304) && body.length > 0) {
      throw new IllegalArgumentException(
          "A " + status + " reply has no body. Use Reply.status(" + status + ").");
    }
    return new Answer(status, List.of(), body, Duration.ZERO, Fault.NONE, null);
  }

  public static Answer text(int status, String body) {
    return of(status, body.getBytes(UTF_8))
        .header(Header.CONTENT_TYPE, "text/plain; charset=utf-8");
  }

  public static Answer disconnect() {
    return of(200, new byte[0]).breaking(Fault.BEFORE_RESPONSE);
  }

  public static Answer streaming(Feed stream, String contentType) {
    return new Answer(200, List.of(), new byte[0], Duration.ZERO, Fault.NONE, stream)
        .header(Header.CONTENT_TYPE, contentType)
        .header("Cache-Control", "no-cache");
  }

  public Answer header(String name, String value) {
    return new Answer(status, Header.plus(headers, name, value), body, delay, fault, stream);
  }

  public Answer after(Duration time) {
    return new Answer(status, headers, body, time, fault, stream);
  }

  public Answer breaking(Fault where) {
    return new Answer(status, headers, body, delay, where, stream);
  }

  @Override
  public Answer answer(Request request) {
    return this;
  }
}
