package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Something that a call may be given, and how it is written.
 *
 * @param in path, query, header, cookie, form or body
 * @param spec where the document has its style
 */
record Parameter(String in, String name, boolean required, JsonNode spec) {
  /** Carries Swagger 2's collectionFormat through the conversion. */
  static final String SWAGGER_FORMAT = "x-ensuite-collection-format";

  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .registerModule(new JavaTimeModule())
          .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);
  private static final Map<String, String> DELIMITERS =
      Map.of("ssv", " ", "spaceDelimited", " ", "tsv", "\t", "pipes", "|", "pipeDelimited", "|");

  static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  String qualifiedName() {
    return in + "." + name;
  }

  boolean answersTo(String key) {
    boolean anyCase = in.equals("header");
    return Stream.of(name, qualifiedName())
            .anyMatch(own -> anyCase ? own.equalsIgnoreCase(key) : own.equals(key))
        || (in.equals("body") && key.equals(spec.path("x-codegen-request-body-name").asText()));
  }

  private String style() {
    return spec.has(SWAGGER_FORMAT)
        ? spec.path(SWAGGER_FORMAT).asText()
        : spec.path("style").asText(in.equals("path") || in.equals("header") ? "simple" : "form");
  }

  private boolean explodes() {
    return spec.has(SWAGGER_FORMAT)
        ? style().equals("multi")
        : spec.path("explode").asBoolean(style().equals("form"));
  }

  /** For a query, cookie or form: {@code name=value} pairs, encoded. */
  List<String> pairs(Object value) {
    JsonNode tree = valueOf(value);
    if (tree.isObject() && style().equals("deepObject")) {
      return tree.properties().stream()
          .filter(field -> !field.getValue().isNull())
          .map(
              field ->
                  encode(name + "[" + field.getKey() + "]") + "=" + encode(text(field.getValue())))
          .toList();
    }
    List<String> items = items(tree, Parameter::encode);
    if (explodes()) {
      return tree.isObject()
          ? items
          : items.stream().map(item -> encode(name) + "=" + item).toList();
    }
    return List.of(encode(name) + "=" + String.join(delimiter(Parameter::encode), items));
  }

  /** For a path: the text that replaces the placeholder, encoded. */
  String segment(Object value) {
    JsonNode tree = valueOf(value);
    List<String> items = items(tree, Parameter::encode);
    String segment =
        switch (style()) {
          case "label" -> "." + String.join(explodes() ? "." : ",", items);
          case "matrix" -> ";" + String.join(";", pairs(value));
          default -> String.join(delimiter(Parameter::encode), items);
        };
    // Even encoded, these would name another path to a server that normalizes.
    if (segment.matches("\\.{0,2}")) {
      throw new IllegalArgumentException(
          "The path parameter " + name + " cannot be '" + segment + "'.");
    }
    return segment;
  }

  String headerValue(Object value) {
    return String.join(delimiter(text -> text), items(valueOf(value), text -> text));
  }

  private String delimiter(UnaryOperator<String> escape) {
    return DELIMITERS.containsKey(style()) ? escape.apply(DELIMITERS.get(style())) : ",";
  }

  /** A parameter with a media type in place of a style is one piece of JSON. */
  private JsonNode valueOf(Object value) {
    return spec.has("content") && !(value instanceof String)
        ? tree(tree(value).toString())
        : tree(value);
  }

  private List<String> items(JsonNode tree, UnaryOperator<String> escape) {
    List<String> items = new ArrayList<>();
    if (tree.isObject()) {
      tree.properties().stream()
          .filter(field -> !field.getValue().isNull())
          .forEach(
              field ->
                  items.add(
                      escape.apply(field.getKey())
                          + (explodes() ? "=" : delimiter(escape))
                          + escape.apply(text(field.getValue()))));
    } else {
      (tree.isArray() ? tree : List.of(tree)).forEach(item -> items.add(escape.apply(text(item))));
    }
    return items;
  }

  static String text(JsonNode value) {
    if (value.isBigDecimal()) {
      return value.decimalValue().toPlainString();
    }
    return value.isContainerNode() ? value.toString() : value.asText();
  }
}
