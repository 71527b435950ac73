package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.http.HttpCall;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;

/** Writes a call's body. */
final class Bodies {
  private static final String CONTENT_TYPE = "Content-Type";

  private Bodies() {}

  /** {@code types} are those that the document allows, JSON first. */
  static HttpCall whole(HttpCall call, List<String> types, Object value) throws IOException {
    String type = types.get(0);
    HttpCall typed = type.contains("*") ? call : call.header(CONTENT_TYPE, type);
    if (isFile(value)) {
      return typed.bytes(bytesOf(value));
    }
    if (Operation.isJson(type) || type.contains("*")) {
      return typed.json(value);
    }
    if (value instanceof String text) {
      return typed.text(text);
    }
    throw new IllegalArgumentException(
        "A body of type "
            + type
            + " is given as a String, bytes or a Path, not as "
            + value.getClass().getName()
            + ".");
  }

  static HttpCall form(HttpCall call, String type, Map<Parameter, Object> fields)
      throws IOException {
    if (type.equals(Operation.URL_FORM)) {
      return call.header(CONTENT_TYPE, type)
          .text(
              fields.entrySet().stream()
                  .flatMap(field -> field.getKey().pairs(field.getValue()).stream())
                  .collect(Collectors.joining("&")));
    }
    String boundary = UUID.randomUUID().toString();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (Map.Entry<Parameter, Object> field : fields.entrySet()) {
      for (Object item :
          field.getValue() instanceof Collection<?> several ? several : List.of(field.getValue())) {
        body.writeBytes(
            ("--" + boundary + "\r\n" + partHeaders(field.getKey(), item) + "\r\n")
                .getBytes(UTF_8));
        body.writeBytes(
            isFile(item) ? bytesOf(item) : Parameter.text(Parameter.tree(item)).getBytes(UTF_8));
        body.writeBytes("\r\n".getBytes(UTF_8));
      }
    }
    body.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
    return call.header(CONTENT_TYPE, type + "; boundary=" + boundary).bytes(body.toByteArray());
  }

  private static String partHeaders(Parameter field, Object item) {
    String disposition = "Content-Disposition: form-data; name=" + quoted(field.name());
    if (isFile(item)) {
      String name = item instanceof Path file ? String.valueOf(file.getFileName()) : field.name();
      String type = field.spec().path("contentType").asText();
      return disposition
          + "; filename="
          + quoted(name)
          + "\r\nContent-Type: "
          + (type.matches("[\\w.+-]+/[\\w.+-]+") ? type : "application/octet-stream")
          + "\r\n";
    }
    return disposition
        + "\r\n"
        + (Parameter.tree(item).isContainerNode() ? "Content-Type: application/json\r\n" : "");
  }

  /** As browsers do it. */
  private static String quoted(String name) {
    return '"' + name.replace("\"", "%22").replace("\r", "%0D").replace("\n", "%0A") + '"';
  }

  private static boolean isFile(Object value) {
    return value instanceof Path || value instanceof byte[];
  }

  private static byte[] bytesOf(Object file) throws IOException {
    return file instanceof Path path ? Files.readAllBytes(path) : (byte[]) file;
  }
}
