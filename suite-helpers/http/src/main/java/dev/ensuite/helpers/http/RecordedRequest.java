package dev.ensuite.helpers.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request as a server or handler received it. */
public final class RecordedRequest extends RecordedMessage {
  private final String method;
  private final URI uri;

  /** The fake peer's scope that it arrived in, if it came to one. */
  final @Nullable Layer layer;

  RecordedRequest(
      String method,
      URI uri,
      Map<String, List<String>> headers,
      byte[] body,
      Wire wire,
      @Nullable Layer layer) {
    super(headers, body, wire);
    this.method = method;
    this.uri = uri;
    this.layer = layer;
  }

  /** Returns the method, such as {@code GET}. */
  public String method() {
    return method;
  }

  /** Returns the whole URL. */
  public URI uri() {
    return uri;
  }

  /** Returns the decoded path. An encoded slash is no separator, so it stays as {@code %2F}. */
  public String path() {
    String raw = uri.getRawPath();
    return raw == null || raw.isEmpty()
        ? "/"
        : URLDecoder.decode(
            raw.replace("+", "%2B").replace("%2F", "%252F").replace("%2f", "%252F"), UTF_8);
  }

  /** Returns the decoded values of a query parameter, in order. */
  public List<String> query(String name) {
    return Urls.values(uri.getRawQuery(), name, UTF_8);
  }

  @Override
  public RecordedRequest request() {
    return this;
  }

  /**
   * Runs all the checks, and returns this request.
   *
   * @throws AssertionError with every mismatch
   */
  public RecordedRequest verify(HttpCheck... checks) {
    verifyAll(checks);
    return this;
  }

  @Override
  public String toString() {
    return method
        + " "
        + uri.getRawPath()
        + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
  }
}
