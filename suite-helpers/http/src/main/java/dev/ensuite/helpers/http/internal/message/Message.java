package dev.ensuite.helpers.http.internal.message;

import java.net.http.HttpHeaders;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What requests and responses have in common. Nobody changes the body. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Message(HttpHeaders headers, byte[] body, Wire wire) {
  public Message(Map<String, List<String>> headers, byte[] body, Wire wire) {
    this(merged(headers), body, wire);
  }

  private static HttpHeaders merged(Map<String, List<String>> headers) {
    Map<String, List<String>> merged = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.forEach(
        (name, values) -> merged.computeIfAbsent(name, key -> new ArrayList<>()).addAll(values));
    return HttpHeaders.of(merged, (name, value) -> !name.startsWith(":"));
  }

  /** The body without its gzip or deflate. */
  public byte[] content() {
    return Bodies.decoded(body, headers);
  }

  public String text() {
    return new String(content(), MediaType.of(headers).charset());
  }
}
