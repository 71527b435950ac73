package dev.ensuite.helpers.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.http.internal.message.Json;
import dev.ensuite.helpers.http.internal.message.Message;
import dev.ensuite.helpers.http.internal.message.Text;
import dev.ensuite.helpers.http.internal.message.Xml;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Optional;

/**
 * A request or a response, read whole. It is immutable, so its body can be read any number of
 * times.
 */
public abstract sealed class RecordedMessage permits RecordedRequest, RecordedResponse {
  final Message message;

  RecordedMessage(Message message) {
    this.message = message;
  }

  /** Returns the headers, which are found in any letter case. */
  public final HttpHeaders headers() {
    return message.headers();
  }

  /** Returns a copy of the body as it was sent, which may be compressed. */
  public final byte[] bytes() {
    return message.body().clone();
  }

  /** Returns the body, unpacked, in the charset of its content type, or else in UTF-8. */
  public final String text() {
    return message.text();
  }

  /**
   * Reads the body as JSON, with Jackson. A property that the type lacks is an error.
   *
   * @throws AssertionError if it cannot be read as that type
   */
  public final <V> V json(Class<V> type) {
    return Json.bind(Json.parse(text(), "The body"), type, false);
  }

  /**
   * Like {@link #json}, for XML without a DOCTYPE. The root's attributes and child elements are the
   * properties, and a repeated element is a list.
   */
  public final <V> V xml(Class<V> type) {
    return Json.bind(Xml.toTree(message), type, true);
  }

  /** Returns {@code HTTP/1.0}, {@code HTTP/1.1} or {@code HTTP/2}. */
  public final String protocol() {
    return message.wire().protocol();
  }

  /** Returns a name such as {@code TLSv1.3}, or nothing for plain HTTP. */
  public final Optional<String> tlsVersion() {
    return Optional.ofNullable(message.wire().tlsVersion());
  }

  /** Returns the request itself, or the request that a response answers. */
  public abstract RecordedRequest request();

  final void verifyAll(HttpCheck... checks) {
    List<String> mismatches = HttpCheck.mismatches(this, List.of(checks));
    if (!mismatches.isEmpty()) {
      byte[] body = message.body();
      String shown =
          body.length == 0
              ? ""
              : "\nIts body: "
                  + Text.quoted(new String(body, 0, Math.min(body.length, 4096), UTF_8));
      throw new AssertionError(
          this + " does not match:\n  " + String.join("\n  ", mismatches) + shown);
    }
  }
}
