package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLConnection;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Questions about a content type, as a document or a header writes it. */
final class MediaTypes {
  static final String HEADER = "Content-Type";
  static final String URL_FORM = "application/x-www-form-urlencoded";
  static final String MULTIPART_FORM = "multipart/form-data";
  static final String BYTES = "application/octet-stream";

  private MediaTypes() {}

  static String bare(String type) {
    return type.replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
  }

  static boolean isJson(String type) {
    return bare(type).matches(".*[/+]json");
  }

  static boolean isJsonLines(String type) {
    return bare(type).matches(".*[/+](jsonl|x-ndjson|json-seq)");
  }

  static boolean isMultipart(String type) {
    return bare(type).startsWith("multipart/");
  }

  static boolean isForm(String type) {
    return bare(type).equals(URL_FORM) || isMultipart(type);
  }

  static Optional<String> parameter(String type, String name) {
    return Pattern.compile("(?i);\\s*" + name + "\\s*=\\s*(?:\"([^\"]*)\"|([^;\\s]*))")
        .matcher(type)
        .results()
        .findFirst()
        .map(found -> Objects.requireNonNullElse(found.group(1), found.group(2)));
  }

  static Charset charset(String type) {
    return parameter(type, "charset").map(Charset::forName).orElse(UTF_8);
  }

  /** The most exact of the documented types that covers this one. */
  static Optional<String> covering(Collection<String> documented, String type) {
    Stream<String> wider =
        Stream.of(
                bare(type),
                bare(type).replaceFirst("/.*\\+", "/*+"),
                bare(type).replaceFirst("/.*", "/*"),
                "*/*")
            .flatMap(key -> documented.stream().filter(each -> bare(each).equals(key)));
    return Stream.concat(
            documented.stream()
                .filter(each -> each.replace(" ", "").equalsIgnoreCase(type.replace(" ", ""))),
            wider)
        .findFirst();
  }

  /**
   * The type for a file: what its name suggests if that is allowed, else the first that is exact.
   */
  static String forFile(List<String> allowed, Object file) {
    String guess =
        file instanceof Path path ? URLConnection.guessContentTypeFromName(path.toString()) : null;
    Optional<String> fitting =
        guess == null
            ? Optional.empty()
            : covering(allowed, guess).map(type -> type.contains("*") ? guess : type);
    return fitting
        .or(
            () ->
                allowed.stream()
                    .filter(type -> !type.contains("*"))
                    .min(Comparator.comparing(MediaTypes::isJson)))
        .orElse(BYTES);
  }
}
