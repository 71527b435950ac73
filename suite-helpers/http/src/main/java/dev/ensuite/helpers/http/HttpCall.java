package dev.ensuite.helpers.http;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.helpers.http.internal.message.Call;

/** A request to send to an {@link HttpTarget}. Immutable: each method returns a new call. */
public final class HttpCall {
  final Call call;

  HttpCall(Call call) {
    this.call = call;
  }

  /**
   * Returns a call without a body.
   *
   * @param method in any letter case
   * @param url a path below the target's base URL, with or without a query. Characters that a URL
   *     cannot hold are encoded.
   */
  public static HttpCall of(String method, String url) {
    return new HttpCall(Call.of(method, url));
  }

  /** Adds a query parameter, encoded. */
  @CheckReturnValue
  public HttpCall query(String name, String value) {
    return new HttpCall(call.query(name, value));
  }

  /** Adds a header value, or replaces the content type. */
  @CheckReturnValue
  public HttpCall header(String name, String value) {
    return new HttpCall(call.header(name, value));
  }

  /** Sets the body, and no content type. */
  @CheckReturnValue
  public HttpCall bytes(byte[] content) {
    return new HttpCall(call.bytes(content.clone()));
  }

  /**
   * Sets the body, in the charset of the content type given so far, or else as plain UTF-8 text.
   */
  @CheckReturnValue
  public HttpCall text(String content) {
    return new HttpCall(call.text(content));
  }

  /** Sets a JSON body. A string is sent as it is, and anything else is written by Jackson. */
  @CheckReturnValue
  public HttpCall json(Object content) {
    return new HttpCall(call.json(content));
  }

  /** Returns the method and URL. */
  @Override
  public String toString() {
    return call.toString();
  }
}
