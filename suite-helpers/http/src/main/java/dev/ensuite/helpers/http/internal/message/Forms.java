package dev.ensuite.helpers.http.internal.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the fields of a form body. */
public final class Forms {
  /** Its content has a character for each byte. */
  private record Part(String name, MediaType type, String content) {}

  private Forms() {}

  public static List<String> values(Message message, String name) {
    MediaType type = MediaType.of(message.headers());
    String boundary = type.parameters().get("boundary");
    if (boundary == null) {
      String text = message.text();
      return Urls.values(text, name, charset(type, Urls.values(text, "_charset_", UTF_8), UTF_8));
    }
    List<Part> parts = parts(new String(message.content(), ISO_8859_1), boundary);
    List<String> declared =
        parts.stream().filter(part -> part.name.equals("_charset_")).map(Part::content).toList();
    Charset usual = charset(type, declared, UTF_8);
    return parts.stream()
        .filter(
            part ->
                Stream.of(usual, UTF_8)
                    .anyMatch(charset -> decode(part.name, charset).equals(name)))
        .map(part -> decode(part.content, charset(part.type, List.of(), usual)))
        .toList();
  }

  /** Browsers name the charset in a field. */
  private static Charset charset(MediaType type, List<String> field, Charset otherwise) {
    if (type.parameters().containsKey("charset")) {
      return type.charset();
    }
    return field.isEmpty() || field.get(0).isEmpty()
        ? otherwise
        : new MediaType("", Map.of("charset", field.get(0))).charset();
  }

  private static String decode(String bytes, Charset charset) {
    return new String(bytes.getBytes(ISO_8859_1), charset);
  }

  private static List<Part> parts(String body, String boundary) {
    String[] pieces =
        ("\r\n" + body).split(Pattern.quote("\r\n--" + boundary) + "(?=--|[ \t]*\r\n)", -1);
    List<Part> parts = new ArrayList<>();
    for (int i = 1; i < pieces.length; i++) {
      int blankLine = pieces[i].indexOf("\r\n\r\n");
      if (pieces[i].startsWith("--")) {
        return parts;
      }
      Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (String line :
          (blankLine < 0 ? pieces[i] : pieces[i].substring(0, blankLine)).split("\r\n", -1)) {
        String[] pair = line.split(":", 2);
        headers.put(pair[0], pair[pair.length - 1]);
      }
      parts.add(
          new Part(
              MediaType.parse(headers.getOrDefault("Content-Disposition", ""))
                  .parameters()
                  .getOrDefault("name", ""),
              MediaType.parse(headers.getOrDefault(Header.CONTENT_TYPE, "")),
              blankLine < 0 ? "" : pieces[i].substring(blankLine + 4)));
    }
    throw new AssertionError(
        "The body is not a multipart form: it does not end with its boundary, " + boundary);
  }
}
