package dev.ensuite.helpers.mail.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jsoup.Jsoup;

/** Finds the links that a reader could follow. */
final class Links {
  private static final Pattern IN_TEXT = Pattern.compile("(?i)https?://[^\\s<>\"]+");

  // What a browser would escape.
  private static final Pattern ILLEGAL = Pattern.compile("[\\s\"<>\\\\^`{|}]|%(?!\\p{XDigit}{2})");

  private Links() {}

  static List<URI> in(String html, String text) {
    return Stream.concat(
            Jsoup.parse(html).select("a[href], area[href]").eachAttr("href").stream()
                .map(String::strip)
                .filter(link -> link.matches("(?is)https?://.*")),
            IN_TEXT.matcher(text).results().map(found -> withoutPunctuation(found.group())))
        .flatMap(link -> parse(link).stream())
        .distinct()
        .toList();
  }

  /** A closing bracket belongs to the link only if the opening one does. */
  private static String withoutPunctuation(String link) {
    int end = link.length();
    while (".,;:!?'".indexOf(link.charAt(end - 1)) >= 0
        || (link.charAt(end - 1) == ')' && !link.contains("("))
        || (link.charAt(end - 1) == ']' && !link.contains("["))) {
      end--;
    }
    return link.substring(0, end);
  }

  private static Optional<URI> parse(String link) {
    try {
      return Optional.of(
          new URI(
              ILLEGAL
                  .matcher(link)
                  .replaceAll(
                      found ->
                          "%"
                              + HexFormat.of()
                                  .withUpperCase()
                                  .formatHex(found.group().getBytes(UTF_8)))));
    } catch (URISyntaxException noLink) {
      return Optional.empty();
    }
  }
}
