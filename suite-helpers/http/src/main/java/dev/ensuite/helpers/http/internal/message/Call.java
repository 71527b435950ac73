package dev.ensuite.helpers.http.internal.message;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;

/** A request that is still to be sent. Nobody changes the body. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Call(String method, String url, List<Header> headers, byte[] body) {
  public static Call of(String method, String url) {
    return new Call(
        Text.token("method", method).toUpperCase(Locale.ROOT),
        requireNonNull(url, "url"),
        List.of(),
        new byte[0]);
  }

  public Call query(String name, String value) {
    return new Call(
        method,
        url + (url.contains("?") ? "&" : "?") + Urls.encode(name) + "=" + Urls.encode(value),
        headers,
        body);
  }

  public Call header(String name, String value) {
    return new Call(method, url, Header.plus(headers, name, value), body);
  }

  public Call bytes(byte[] content) {
    return new Call(method, url, headers, content);
  }

  public Call text(String content) {
    return typed(content, "text/plain; charset=utf-8");
  }

  public Call json(Object content) {
    return typed(Json.write(content), "application/json");
  }

  private Call typed(String content, String otherwise) {
    String type =
        headers.stream()
            .filter(header -> header.name().equalsIgnoreCase(Header.CONTENT_TYPE))
            .map(Header::value)
            .findFirst()
            .orElse(otherwise);
    return header(Header.CONTENT_TYPE, type)
        .bytes(content.getBytes(MediaType.parse(type).charset()));
  }

  @Override
  public String toString() {
    return method + " " + url;
  }
}
