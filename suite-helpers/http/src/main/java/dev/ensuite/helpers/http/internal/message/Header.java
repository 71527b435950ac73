package dev.ensuite.helpers.http.internal.message;

import java.util.List;
import java.util.stream.Stream;

/** A header that is safe to send. */
public record Header(String name, String value) {
  public static final String CONTENT_TYPE = "Content-Type";

  public Header {
    Text.token("header name", name);
    Text.oneLine("value of the header " + name, value);
  }

  /** Adds a value. A content type replaces the one before, as a message has only one. */
  static List<Header> plus(List<Header> headers, String name, String value) {
    Stream<Header> kept =
        headers.stream()
            .filter(
                old -> !name.equalsIgnoreCase(CONTENT_TYPE) || !old.name.equalsIgnoreCase(name));
    return Stream.concat(kept, Stream.of(new Header(name, value))).toList();
  }
}
