package dev.ensuite.helpers.http;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import java.util.List;
import java.util.Locale;

/** A request to send to an {@link HttpTarget}. Immutable: each method returns a new call. */
public final class HttpCall {
  final String method;
  final String url;
  final List<Header> headers;
  final byte[] body;

  private HttpCall(String method, String url, List<Header> headers, byte[] body) {
    this.method = method;
    this.url = url;
    this.headers = headers;
    this.body = body;
  }

  /**
   * Returns a call without a body.
   *
   * @param method in any letter case
   * @param url a path below the target's base URL, with or without a query. Characters that a URL
   *     cannot hold are encoded.
   */
  public static HttpCall of(String method, String url) {
    return new HttpCall(
        Text.token("method", method).toUpperCase(Locale.ROOT),
        requireNonNull(url, "url"),
        List.of(),
        new byte[0]);
  }

  /** Adds a query parameter, encoded. */
  @CheckReturnValue
  public HttpCall query(String name, String value) {
    return new HttpCall(
        method,
        url + (url.contains("?") ? "&" : "?") + Urls.encode(name) + "=" + Urls.encode(value),
        headers,
        body);
  }

  /** Adds a header value, or replaces the content type. */
  @CheckReturnValue
  public HttpCall header(String name, String value) {
    return new HttpCall(method, url, Header.plus(headers, name, value), body);
  }

  /** Sets the body, and no content type. */
  @CheckReturnValue
  public HttpCall bytes(byte[] content) {
    return new HttpCall(method, url, headers, content.clone());
  }

  /**
   * Sets the body, in the charset of the content type given so far, or else as plain UTF-8 text.
   */
  @CheckReturnValue
  public HttpCall text(String content) {
    return typed(content, "text/plain; charset=utf-8");
  }

  /** Sets a JSON body. A string is sent as it is, and anything else is written by Jackson. */
  @CheckReturnValue
  public HttpCall json(Object content) {
    return typed(Json.write(content), "application/json");
  }

  private HttpCall typed(String content, String otherwise) {
    String type =
        headers.stream()
            .filter(header -> header.name().equalsIgnoreCase(Header.CONTENT_TYPE))
            .map(Header::value)
            .findFirst()
            .orElse(otherwise);
    return header(Header.CONTENT_TYPE, type)
        .bytes(content.getBytes(MediaType.parse(type).charset()));
  }

  /** Returns the method and URL. */
  @Override
  public String toString() {
    return method + " " + url;
  }
}
