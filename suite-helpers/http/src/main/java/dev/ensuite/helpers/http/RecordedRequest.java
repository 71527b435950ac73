package dev.ensuite.helpers.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.message.Urls;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;

/** A request as a server or handler received it. */
public final class RecordedRequest extends RecordedMessage {
  final Request request;

  private RecordedRequest(Request request) {
    super(request.message());
    this.request = request;
  }

  static RecordedRequest of(Request request) {
    return (RecordedRequest) request.view(RecordedRequest::new);
  }

  /** Returns the method, such as {@code GET}. */
  public String method() {
    return request.method();
  }

  /** Returns the whole URL. */
  public URI uri() {
    return request.uri();
  }

  /** Returns the decoded path. An encoded slash is no separator, so it stays as {@code %2F}. */
  public String path() {
    String raw = uri().getRawPath();
    return raw == null || raw.isEmpty()
        ? "/"
        : URLDecoder.decode(
            raw.replace("+", "%2B").replace("%2F", "%252F").replace("%2f", "%252F"), UTF_8);
  }

  /** Returns the decoded values of a query parameter, in order. */
  public List<String> query(String name) {
    return Urls.values(uri().getRawQuery(), name, UTF_8);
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
    return request.toString();
  }
}
