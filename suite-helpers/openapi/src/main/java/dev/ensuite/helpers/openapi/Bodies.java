package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ensuite.helpers.http.HttpCall;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Writes a call's body. */
final class Bodies {
  private Bodies() {}

  /** {@code types} are those that may be sent. The value picks among them. */
  static HttpCall whole(HttpCall call, Map<String, Media> types, Object value) throws IOException {
    if (isFile(value)) {
      return call.header(MediaTypes.HEADER, typeOfFile(List.copyOf(types.keySet()), value))
          .bytes(bytesOf(value));
    }
    String start = value instanceof String text ? text.stripLeading() : "{";
    Predicate<String> suits =
        type ->
            start.startsWith("<")
                ? type.contains("xml")
                : start.matches("(?s)[\\[{\"].*")
                    ? MediaTypes.isJson(type)
                    : type.startsWith("text/");
    String type =
        types.keySet().stream()
            .min(
                Comparator.<String, Boolean>comparing(suits.negate()::test)
                    .thenComparing(each -> !MediaTypes.isJson(each)))
            .orElseThrow();
    Schema schema = requireNonNull(types.get(type)).schema();
    JsonNode tree = Trees.of(value);
    if (MediaTypes.isJson(type) || (type.contains("*") && !type.startsWith("text/"))) {
      return call.header(MediaTypes.HEADER, type.contains("*") ? "application/json" : type)
          .json(
              value instanceof String && !type.contains("*")
                  ? StyleWriter.json(schema, tree)
                  : value);
    }
    HttpCall typed = type.contains("*") ? call : call.header(MediaTypes.HEADER, type);
    if (MediaTypes.isJsonLines(type) && tree.isArray()) {
      return typed.text(
          tree.valueStream()
              .map(item -> (type.contains("json-seq") ? "\036" : "") + item + "\n")
              .collect(Collectors.joining()));
    }
    if (tree.isContainerNode()) {
      throw new IllegalArgumentException(
          "A body of type "
              + type
              + " is given as a String, bytes or a Path, not as "
              + value.getClass().getName()
              + ".");
    }
    return typed.text(Trees.text(tree));
  }

  /** Bytes that look like JSON are taken for it. */
  private static String typeOfFile(List<String> types, Object file) throws IOException {
    byte[] bytes = bytesOf(file);
    boolean json =
        new String(bytes, 0, Math.min(bytes.length, 64), UTF_8).matches("(?s)\\s*[\\[{].*");
    return types.stream()
        .filter(type -> json && MediaTypes.isJson(type) && !type.contains("*"))
        .findFirst()
        .orElseGet(() -> MediaTypes.forFile(types, file));
  }

  static HttpCall form(HttpCall call, String type, Map<Parameter, Object> fields)
      throws IOException {
    if (!MediaTypes.isMultipart(type)) {
      return call.header(MediaTypes.HEADER, type)
          .text(urlEncoded(fields, MediaTypes.charset(type)));
    }
    String boundary = UUID.randomUUID().toString();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (Map.Entry<Parameter, Object> field : fields.entrySet()) {
      for (Object item : items(field.getKey(), field.getValue())) {
        body.writeBytes(("--" + boundary + "\r\n").getBytes(UTF_8));
        part(field.getKey(), item, body);
        body.writeBytes("\r\n".getBytes(UTF_8));
      }
    }
    body.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
    return call.header(MediaTypes.HEADER, MediaTypes.bare(type) + "; boundary=" + boundary)
        .bytes(body.toByteArray());
  }

  static String urlEncoded(Map<Parameter, Object> fields, Charset charset) throws IOException {
    List<String> pairs = new ArrayList<>();
    for (Map.Entry<Parameter, Object> field : fields.entrySet()) {
      Object value = field.getValue();
      pairs.addAll(
          new StyleWriter(field.getKey(), charset).pairs(isFile(value) ? bytesOf(value) : value));
    }
    return String.join("&", pairs);
  }

  /** What gets a part each. */
  private static Collection<?> items(Parameter field, Object value) {
    Collection<?> items =
        value instanceof Collection<?> several
            ? several
            : value instanceof Object[] array ? Arrays.asList(array) : List.of(value);
    return field.hasStyle() && !field.explodes() && items.stream().noneMatch(Bodies::isFile)
        ? List.of(Percent.decodePath(new StyleWriter(field, UTF_8).joined(value)))
        : items;
  }

  private static void part(Parameter field, Object item, ByteArrayOutputStream out)
      throws IOException {
    String headers = "Content-Disposition: form-data; name=" + quoted(field.name());
    Schema schema = field.schema().each();
    String type;
    byte[] content;
    if (isFile(item)) {
      headers +=
          "; filename="
              + quoted(
                  item instanceof Path file ? String.valueOf(file.getFileName()) : field.name());
      type = MediaTypes.forFile(field.contentTypes(), item);
      content = schema.isBase64() ? Base64.getEncoder().encode(bytesOf(item)) : bytesOf(item);
    } else {
      JsonNode tree = Trees.of(item);
      type =
          field.contentTypes().stream()
              .filter(each -> !each.contains("*"))
              .findFirst()
              .orElse(tree.isContainerNode() || field.isJson() ? "application/json" : "");
      headers += schema.isBinary() ? "; filename=" + quoted(field.name()) : "";
      content =
          (field.isJson() && !schema.isBinary() ? StyleWriter.json(schema, tree) : Trees.text(tree))
              .getBytes(MediaTypes.charset(type));
    }
    out.writeBytes(
        (headers
                + (type.isEmpty() ? "" : "\r\nContent-Type: " + type.replaceAll("\\R", " "))
                + "\r\n\r\n")
            .getBytes(UTF_8));
    out.writeBytes(content);
  }

  /** As browsers do it. */
  private static String quoted(String name) {
    return '"' + name.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A") + '"';
  }

  static boolean isFile(Object value) {
    return value instanceof Path || value instanceof byte[];
  }

  private static byte[] bytesOf(Object file) throws IOException {
    return file instanceof Path path ? Files.readAllBytes(path) : (byte[]) file;
  }
}
