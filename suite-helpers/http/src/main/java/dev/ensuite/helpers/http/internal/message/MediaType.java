package dev.ensuite.helpers.http.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLConnection;
import java.net.http.HttpHeaders;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** A content type. The type and the parameters' names are in lower case. */
public record MediaType(String type, Map<String, String> parameters) {
  private static final Pattern PARAMETER =
      Pattern.compile(";\\s*([^=;\\s]+)\\s*=\\s*(?:\"([^\"]*)\"|([^;\\s]*))");

  public static MediaType of(HttpHeaders headers) {
    return parse(headers.firstValue(Header.CONTENT_TYPE).orElse(""));
  }

  public static MediaType parse(String text) {
    Map<String, String> parameters = new HashMap<>();
    PARAMETER
        .matcher(text)
        .results()
        .forEach(
            found ->
                parameters.put(
                    found.group(1).toLowerCase(Locale.ROOT),
                    Objects.requireNonNullElse(found.group(2), found.group(3))));
    parameters.computeIfPresent("charset", (name, value) -> value.toLowerCase(Locale.ROOT));
    return new MediaType(text.replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT), parameters);
  }

  public Charset charset() {
    try {
      return Charset.forName(parameters.getOrDefault("charset", "utf-8"));
    } catch (IllegalArgumentException e) {
      throw new AssertionError(
          "The body is in the unknown charset " + parameters.get("charset"), e);
    }
  }

  /** The expected type's parameters must be there, and others may be. */
  public boolean fits(MediaType expected) {
    return type.equals(expected.type)
        && parameters.entrySet().containsAll(expected.parameters.entrySet());
  }

  /** Guesses from the bytes alone. */
  public static String detect(byte[] body) {
    String text = new String(body, UTF_8);
    if (text.startsWith("%PDF-") || text.startsWith("PK\3\4")) {
      return text.startsWith("%") ? "application/pdf" : "application/zip";
    }
    if (text.matches("(?s)\\s*[\\[{].*") && Json.tryParse(text).isPresent()) {
      return "application/json";
    }
    String known;
    try {
      known = URLConnection.guessContentTypeFromStream(new ByteArrayInputStream(body));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    boolean binary =
        text.chars().anyMatch(c -> c == '\uFFFD' || (c < ' ' && !Character.isWhitespace(c)));
    return Objects.requireNonNullElse(known, binary ? "application/octet-stream" : "text/plain");
  }
}
