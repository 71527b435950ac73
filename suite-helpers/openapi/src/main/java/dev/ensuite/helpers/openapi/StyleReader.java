package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a parameter's value back from its style.
 *
 * @param decode undoes the escaping of one item
 */
record StyleReader(Parameter parameter, UnaryOperator<String> decode) {
  /** From a path or a header. */
  JsonNode single(String text) {
    String style = parameter.style();
    String prefix = Map.of("label", ".", "matrix", ";").getOrDefault(style, "");
    if (!text.startsWith(prefix)) {
      throw new AssertionError(
          parameter.qualifiedName() + ": '" + text + "' is not in the " + style + " style");
    }
    return style.equals("matrix")
        ? take(Percent.pairs(text, ";", UTF_8)).orElse(Trees.NODES.nullNode())
        : joined(text.substring(prefix.length()));
  }

  /** Removes its own from the pairs of a query, cookie or form. */
  Optional<JsonNode> take(Map<String, List<String>> pairs) {
    Schema schema = parameter.schema();
    boolean deep = parameter.style().equals("deepObject");
    if (deep
        || (schema.mayBe("object")
            && parameter.explodes()
            && !parameter.isJson()
            && !schema.mayBe("string"))) {
      ObjectNode object = Trees.NODES.objectNode();
      for (String key : List.copyOf(pairs.keySet())) {
        if (deep
            ? key.startsWith(parameter.name() + "[")
            : isOpen() || schema.properties().containsKey(key)) {
          List<String> path =
              deep
                  ? Pattern.compile("\\[([^]]+)]")
                      .matcher(key)
                      .results()
                      .map(found -> found.group(1))
                      .toList()
                  : List.of(key);
          put(object, schema, path, requireNonNull(pairs.remove(key)));
        }
      }
      return object.isEmpty() ? Optional.empty() : Optional.of(object);
    }
    List<String> values = pairs.remove(parameter.name());
    if (values == null) {
      return Optional.empty();
    }
    boolean each = parameter.explodes() && (!parameter.isJson() || parameter.in().equals("form"));
    return Optional.of(
        each || values.size() > 1 ? repeated(schema, values) : joined(values.get(0)));
  }

  /** Whether it is an object that takes pairs of any name. */
  boolean isOpen() {
    Schema schema = parameter.schema();
    return schema.mayBe("object")
        && (schema.properties().isEmpty()
            || schema.all("additionalProperties").anyMatch(more -> more.node.asBoolean(true)));
  }

  private void put(ObjectNode object, Schema schema, List<String> path, List<String> values) {
    if (path.size() == 1) {
      object.set(path.get(0), repeated(schema.property(path.get(0)), values));
    } else if (!path.isEmpty()) {
      ObjectNode inner =
          object.get(path.get(0)) instanceof ObjectNode known
              ? known
              : object.putObject(path.get(0));
      put(inner, schema.property(path.get(0)), path.subList(1, path.size()), values);
    }
  }

  private JsonNode repeated(Schema schema, List<String> values) {
    List<JsonNode> items = values.stream().map(value -> item(schema.each(), value)).toList();
    boolean whole =
        items.size() == 1
            && (!schema.mayBe("array")
                || (items.get(0).isArray() && !schema.each().mayBe("array")));
    return whole ? items.get(0) : Trees.NODES.arrayNode().addAll(items);
  }

  private JsonNode item(Schema schema, String text) {
    if (parameter.isJson()) {
      return Trees.parse(decode.apply(text));
    }
    return schema.mayBe("array")
        ? Trees.NODES
            .arrayNode()
            .addAll(
                split(text, parameter.innerDelimiter()).stream()
                    .map(inner -> schema.each().read(decode.apply(inner)))
                    .toList())
        : schema.read(decode.apply(text));
  }

  private JsonNode joined(String text) {
    Schema schema = parameter.schema();
    if (parameter.isJson() || !(schema.mayBe("array") || schema.mayBe("object"))) {
      return item(schema, text);
    }
    List<String> items = split(text, parameter.delimiter());
    if (schema.mayBe("array")) {
      return Trees.NODES
          .arrayNode()
          .addAll(items.stream().map(item -> item(schema.each(), item)).toList());
    }
    List<String> flat =
        parameter.explodes()
            ? items.stream().flatMap(pair -> Stream.of(pair.split("=", 2))).toList()
            : items;
    if (flat.size() % 2 != 0) {
      return Trees.NODES.textNode(decode.apply(text));
    }
    ObjectNode object = Trees.NODES.objectNode();
    for (int i = 0; i < flat.size(); i += 2) {
      put(object, schema, List.of(decode.apply(flat.get(i))), List.of(flat.get(i + 1)));
    }
    return object;
  }

  /** An encoded comma is data. The other delimiters cannot stand bare in a URL. */
  private static List<String> split(String text, String delimiter) {
    String pattern =
        Map.of(" ", " |%20|\\+", "\t", "\t|%09", "|", "\\||%7[Cc]")
            .getOrDefault(delimiter, Pattern.quote(delimiter));
    return text.isEmpty() ? List.of() : List.of(text.split(pattern, -1));
  }
}
