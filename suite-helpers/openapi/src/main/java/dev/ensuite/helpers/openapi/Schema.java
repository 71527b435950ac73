package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A schema as the document has it, and what can be told of a value's shape from it.
 *
 * @param draft4 true for Swagger 2 and OpenAPI 3.0, where what stands beside a $ref is ignored
 * @param request whether it is for a request, or else a response
 */
record Schema(Place place, boolean draft4, boolean request) {
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,400})(\\.\\d{1,400})?([eE][-+]?\\d{1,3})?");

  Schema at(Place other) {
    return new Schema(other, draft4, request);
  }

  /** The keyword of a property that must not be sent in this direction. */
  String barring() {
    return request ? "readOnly" : "writeOnly";
  }

  /** Itself and all that it takes in by $ref and allOf, and by the further keywords given. */
  private List<Place> parts(String... further) {
    List<Place> parts = new ArrayList<>();
    Set<JsonNode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Place> waiting = new ArrayDeque<>(List.of(place));
    while (!waiting.isEmpty()) {
      Place part = draft4 ? waiting.remove().resolved() : waiting.remove();
      if (seen.add(part.node)) {
        parts.add(part);
        if (part.isReference()) {
          waiting.add(part.follow(part.text("$ref")));
        }
        Stream.concat(Stream.of("allOf"), Stream.of(further))
            .forEach(key -> waiting.addAll(part.get(key).items()));
      }
    }
    return parts;
  }

  /** Every value that the keyword has, in any alternative. */
  Stream<Place> all(String keyword) {
    return parts("anyOf", "oneOf").stream()
        .filter(part -> part.has(keyword))
        .map(part -> part.get(keyword));
  }

  boolean isBarred() {
    return parts().stream().anyMatch(part -> part.is(barring()));
  }

  Set<String> barredProperties() {
    return parts().stream()
        .flatMap(part -> part.get("properties").entries().entrySet().stream())
        .filter(property -> at(property.getValue()).isBarred())
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  boolean requires(String property) {
    return parts().stream().anyMatch(part -> part.get("required").texts().contains(property))
        && !barredProperties().contains(property);
  }

  boolean mayBe(String type) {
    return all("type").anyMatch(types -> types.texts().contains(type))
        || (type.equals("object") && all("properties").findAny().isPresent())
        || (type.equals("array") && all("items").findAny().isPresent());
  }

  boolean hasFormat(String format) {
    return all("format").anyMatch(found -> found.node.asText().equals(format));
  }

  /** Whether its value is bytes, of which a schema tells nothing. */
  boolean isBinary() {
    return hasFormat("binary")
        || mayBe("file")
        || (all("contentMediaType").findAny().isPresent() && !isBase64());
  }

  boolean isBase64() {
    return hasFormat("byte")
        || hasFormat("base64")
        || all("contentEncoding").anyMatch(found -> found.node.asText().equals("base64"));
  }

  Map<String, Schema> properties() {
    Map<String, Schema> properties = new LinkedHashMap<>();
    all("properties")
        .forEach(
            each ->
                each.entries()
                    .forEach((name, property) -> properties.putIfAbsent(name, at(property))));
    return properties;
  }

  Schema property(String name) {
    return Objects.requireNonNullElseGet(
        properties().get(name), () -> first("additionalProperties"));
  }

  /** The schema of its items if it is an array's, or else itself. */
  Schema each() {
    return mayBe("array") ? first("items") : this;
  }

  private Schema first(String keyword) {
    return at(all(keyword).findFirst().orElse(place.with(Trees.NODES.missingNode())));
  }

  /** Reads text from a URL, header or form as the type that it stands for. */
  JsonNode read(String text) {
    boolean listed =
        Stream.concat(all("enum").flatMap(values -> values.items().stream()), all("const"))
            .anyMatch(value -> value.node.toString().equals(text));
    boolean typed =
        NUMBER.matcher(text).matches()
            ? listed || mayBe("integer") || mayBe("number")
            : text.matches("true|false") && (listed || mayBe("boolean"));
    return typed ? Trees.parse(text) : Trees.NODES.textNode(text);
  }
}
