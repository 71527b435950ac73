package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ensuite.helpers.http.RecordedMessage;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Reads a form body as the object that its schema describes. */
final class FormReader {
  private FormReader() {}

  static JsonNode read(Media media, String type, RecordedMessage message) {
    if (!MediaTypes.isMultipart(type)) {
      return urlEncoded(media, message.text(), MediaTypes.charset(type));
    }
    String boundary =
        MediaTypes.parameter(type, "boundary")
            .orElseThrow(() -> new AssertionError("a multipart body with no boundary"));
    Map<String, List<String>> pairs = new LinkedHashMap<>();
    for (String part : ("\r\n" + message.text()).split(Pattern.quote("\r\n--" + boundary), -1)) {
      String[] halves = part.split("\r\n\r\n", 2);
      Optional<String> name = MediaTypes.parameter(halves[0], "name");
      if (halves.length == 2 && name.isPresent()) {
        verifyType(media.field(name.get()), halves[0]);
        pairs.computeIfAbsent(name.get(), key -> new ArrayList<>()).add(halves[1]);
      }
    }
    return fields(media, pairs, text -> text);
  }

  static JsonNode urlEncoded(Media media, String text, Charset charset) {
    return fields(
        media, Percent.pairs(text, "&", charset), value -> Percent.decode(value, charset));
  }

  private static void verifyType(Parameter field, String headers) {
    String type =
        Pattern.compile("(?im)^Content-Type:(.*)")
            .matcher(headers)
            .results()
            .map(found -> found.group(1).strip())
            .findFirst()
            .orElse("text/plain");
    if (field.spec().has("contentType")
        && MediaTypes.covering(field.contentTypes(), type).isEmpty()) {
      throw new AssertionError(
          "the part "
              + field.name()
              + " is "
              + type
              + ", which is not among "
              + field.contentTypes());
    }
  }

  private static JsonNode fields(
      Media media, Map<String, List<String>> pairs, UnaryOperator<String> decode) {
    ObjectNode form = Trees.NODES.objectNode();
    Consumer<Parameter> take =
        field ->
            new StyleReader(field, decode)
                .take(pairs)
                .ifPresent(value -> form.set(field.name(), value));
    media.fields().stream()
        .sorted(Comparator.comparing(field -> new StyleReader(field, decode).isOpen()))
        .forEach(take);
    List.copyOf(pairs.keySet()).stream().map(media::field).forEach(take);
    return form;
  }
}
