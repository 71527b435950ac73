package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a parameter's value in its style. */
record StyleWriter(Parameter parameter, Charset charset) {
  /** A string is JSON text already, unless the schema asks for a string and it has no quotes. */
  static String json(Schema schema, JsonNode value) {
    boolean bare =
        schema.mayBe("string")
            && !schema.mayBe("object")
            && !schema.mayBe("array")
            && !value.asText().matches("(?s)\".*\"");
    return value.isTextual() && !bare ? value.asText() : value.toString();
  }

  private String escape(String text) {
    if (parameter.in().equals("header")) {
      return text;
    }
    if (parameter.style().equals("cookie")) {
      if (text.contains(";")) {
        throw new IllegalArgumentException(
            "The cookie "
                + parameter.name()
                + " is sent as it is, so it cannot hold a semicolon. Encode it first.");
      }
      return text;
    }
    return parameter.spec().is("allowReserved") && !parameter.in().matches("path|cookie")
        ? Percent.encodeButReserved(text)
        : Percent.encode(text, charset);
  }

  /** For a query, cookie or form: {@code name=value} pairs, encoded. */
  List<String> pairs(Object value) {
    JsonNode tree = valueOf(value);
    String name = escape(parameter.name());
    if (tree.isObject() && parameter.style().equals("deepObject")) {
      return deep(parameter.name(), tree).toList();
    }
    List<String> items = items(tree);
    if (parameter.explodes()) {
      return tree.isObject() ? items : items.stream().map(item -> name + "=" + item).toList();
    }
    return List.of(name + "=" + String.join(delimiter(parameter.delimiter()), items));
  }

  private Stream<String> deep(String name, JsonNode tree) {
    if (tree.isObject()) {
      return tree.propertyStream()
          .flatMap(field -> deep(name + "[" + field.getKey() + "]", field.getValue()));
    }
    return tree.isArray()
        ? tree.valueStream().flatMap(item -> deep(name, item))
        : tree.isNull()
            ? Stream.of()
            : Stream.of(Percent.encode(name, charset) + "=" + escape(Trees.text(tree)));
  }

  /** For a path: the text that replaces the placeholder, encoded. */
  String segment(Object value) {
    String segment =
        switch (parameter.style()) {
          case "label" -> "." + joined(value);
          case "matrix" -> ";" + String.join(";", pairs(value)).replaceAll("=(?=;|$)", "");
          default -> joined(value);
        };
    // Even encoded, these would name another path to a server that normalizes.
    if (segment.matches("\\.{0,2}")) {
      throw new IllegalArgumentException(
          "The path parameter " + parameter.name() + " cannot be '" + segment + "'.");
    }
    return segment;
  }

  /** The value without its name. */
  String joined(Object value) {
    return String.join(delimiter(parameter.delimiter()), items(valueOf(value)));
  }

  private String delimiter(String plain) {
    return plain.matches("[,.]") ? plain : escape(plain);
  }

  private JsonNode valueOf(Object value) {
    JsonNode tree = Trees.of(value);
    if (!parameter.isJson()) {
      return tree;
    }
    ArrayNode texts = Trees.NODES.arrayNode();
    boolean several = parameter.in().equals("form") && tree.isArray();
    (several ? tree : List.of(tree))
        .forEach(
            item ->
                texts.add(json(several ? parameter.schema().each() : parameter.schema(), item)));
    return texts;
  }

  private List<String> items(JsonNode tree) {
    if (tree.isObject()) {
      String between = parameter.explodes() ? "=" : delimiter(parameter.delimiter());
      return tree.propertyStream()
          .filter(field -> !field.getValue().isNull())
          .flatMap(
              field ->
                  (field.getValue().isArray() && parameter.explodes()
                          ? field.getValue().valueStream()
                          : Stream.of(field.getValue()))
                      .map(item -> escape(field.getKey()) + between + escape(Trees.text(item))))
          .toList();
    }
    return (tree.isArray() ? tree.valueStream() : Stream.of(tree))
        .filter(item -> !item.isNull())
        .map(this::item)
        .toList();
  }

  private String item(JsonNode item) {
    return item.isArray()
        ? item.valueStream()
            .map(this::item)
            .collect(Collectors.joining(delimiter(parameter.innerDelimiter())))
        : escape(Trees.text(item));
  }
}
