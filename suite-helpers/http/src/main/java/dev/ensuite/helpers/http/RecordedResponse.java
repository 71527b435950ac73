package dev.ensuite.helpers.http;

import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Header;
import dev.ensuite.helpers.http.internal.message.MediaType;
import dev.ensuite.helpers.http.internal.message.Message;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.message.Wire;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A response as a client received it. */
public final class RecordedResponse extends RecordedMessage {
  private final int status;
  private final RecordedRequest request;
  private final @Nullable Duration took;

  RecordedResponse(
      HttpResponse<?> response, byte[] body, RecordedRequest request, @Nullable Duration took) {
    super(new Message(response.headers().map(), body, Wire.of(response)));
    this.status = response.statusCode();
    this.request = request;
    this.took = took;
  }

  /** What a fake peer is about to answer. */
  RecordedResponse(Answer reply, RecordedRequest request) {
    super(
        new Message(
            reply.headers().stream()
                .collect(
                    Collectors.groupingBy(
                        Header::name, Collectors.mapping(Header::value, Collectors.toList()))),
            reply.body(),
            request.message.wire()));
    this.status = reply.status();
    this.request = request;
    this.took = null;
  }

  /**
   * Records a response of the JDK's client, so that it can be checked. Its request has no body, and
   * its time is not known.
   *
   * @throws IllegalArgumentException unless the body is text, bytes, a stream, a file or discarded
   */
  public static RecordedResponse of(HttpResponse<?> response) {
    return new RecordedResponse(response, bodyOf(response), sent(response, new byte[0]), null);
  }

  static RecordedRequest sent(HttpResponse<?> response, byte[] body) {
    return RecordedRequest.of(
        new Request(
            response.request().method(),
            response.uri(),
            new Message(response.request().headers().map(), body, Wire.of(response)),
            null));
  }

  private static byte[] bodyOf(HttpResponse<?> response) {
    Object body = response.body();
    try {
      if (body == null) {
        return new byte[0];
      } else if (body instanceof byte[] bytes) {
        return bytes.clone();
      } else if (body instanceof String text) {
        return text.getBytes(MediaType.of(response.headers()).charset());
      } else if (body instanceof Path file) {
        return Files.readAllBytes(file);
      } else if (body instanceof InputStream stream) {
        try (stream) {
          return stream.readAllBytes();
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    throw new IllegalArgumentException(
        "Cannot record a body of "
            + body.getClass()
            + ". Use BodyHandlers.ofByteArray() or ofString().");
  }

  /** Returns the status code. */
  public int status() {
    return status;
  }

  /**
   * Returns the time from sending to the end of the body, if an {@link HttpTarget} made the call.
   */
  public Optional<Duration> took() {
    return Optional.ofNullable(took);
  }

  /**
   * Returns the request: as it reached an in-process handler after the filters, or else as sent.
   */
  @Override
  public RecordedRequest request() {
    return request;
  }

  /**
   * Runs all the checks, and returns this response. A check of the method or URL looks at its
   * request.
   *
   * @throws AssertionError with every mismatch
   */
  public RecordedResponse verify(HttpCheck... checks) {
    verifyAll(checks);
    return this;
  }

  @Override
  public String toString() {
    return "The " + status + " response to " + request;
  }
}
