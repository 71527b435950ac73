package dev.ensuite.helpers.http.internal.message;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Text in messages, and what may stand in a header. */
public final class Text {
  private static final int MAX_SHOWN = 500;
  private static final Pattern TOKEN = Pattern.compile("[!#$%&'*+.^_`|~0-9A-Za-z-]+");

  private Text() {}

  public static String quoted(String text) {
    return '"' + cut(text).replace("\r", "\\r").replace("\n", "\\n").replace("\t", "\\t") + '"';
  }

  public static String cut(String text) {
    return text.length() <= MAX_SHOWN ? text : text.substring(0, MAX_SHOWN) + "... (cut)";
  }

  public static String token(String what, String text) {
    if (!TOKEN.matcher(text).matches()) {
      throw new IllegalArgumentException(quoted(text) + " is not a valid " + what + ".");
    }
    return text;
  }

  /** A line break would end the header or field and start another. */
  public static String oneLine(String what, String text) {
    if (text.chars().anyMatch(c -> c == '\r' || c == '\n' || c == 0)) {
      throw new IllegalArgumentException("The " + what + " " + quoted(text) + " must be one line.");
    }
    return text;
  }

  /** {@code *} matches within a path segment, and {@code **} across segments. */
  public static Pattern glob(String glob) {
    return Pattern.compile(
        Pattern.compile("\\*\\*|\\*|[^*]+")
            .matcher(glob)
            .results()
            .map(
                part ->
                    switch (part.group()) {
                      case "**" -> ".*";
                      case "*" -> "[^/]*";
                      default -> Pattern.quote(part.group());
                    })
            .collect(Collectors.joining()),
        Pattern.DOTALL);
  }
}
