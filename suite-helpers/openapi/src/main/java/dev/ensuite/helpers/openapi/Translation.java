package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Rewrites a document's schemas for one direction as plain JSON Schema in one tree, so that the
 * validator has nothing to fetch and meets nothing of OpenAPI's own. Not safe for several threads.
 *
 * <p>A schema for a part of a value gets a name, as it may contain itself. A schema for the same
 * value, such as a member of an allOf, is written out, since it depends on those around it.
 */
final class Translation {
  private static final String NAMED = "x-named";
  private static final int MAX_WRITTEN = 2_000_000;
  private static final int MAX_NESTING = 100;
  private static final Set<String> RULES =
      Set.of(
          "type",
          "enum",
          "const",
          "format",
          "multipleOf",
          "maximum",
          "exclusiveMaximum",
          "minimum",
          "exclusiveMinimum",
          "maxLength",
          "minLength",
          "pattern",
          "maxItems",
          "minItems",
          "uniqueItems",
          "maxContains",
          "minContains",
          "maxProperties",
          "minProperties",
          "dependentRequired");

  private final ObjectNode named = Trees.NODES.objectNode();
  private final IdentityHashMap<JsonNode, JsonNode> references = new IdentityHashMap<>();
  private final IdentityHashMap<JsonNode, JsonNode> propertyLists = new IdentityHashMap<>();
  private final Deque<Runnable> waiting = new ArrayDeque<>();

  /** The schemas that are being applied to one value. */
  private final Set<JsonNode> around = Collections.newSetFromMap(new IdentityHashMap<>());

  private int written;

  /** Throws an {@link IllegalArgumentException} for a reference that cannot be followed. */
  JsonNode whole(Schema schema) {
    ObjectNode whole = Trees.NODES.objectNode();
    whole.putArray("allOf").add(reference(schema));
    while (!waiting.isEmpty()) {
      waiting.remove().run();
    }
    return whole.set(NAMED, named);
  }

  private JsonNode reference(Schema given) {
    Place end = given.place().resolved();
    Schema schema = given.draft4() ? given.at(end) : given;
    if (schema.place().node.isBoolean()) {
      return schema.place().node;
    }
    return references.computeIfAbsent(
        schema.place().node,
        node -> {
          String name = "s" + references.size();
          waiting.add(() -> named.set(name, write(schema, Set.of())));
          return Trees.NODES.objectNode().put("$ref", "#/" + NAMED + "/" + name);
        });
  }

  /** {@code excused} are the properties that the schemas around it bar. */
  private JsonNode write(Schema schema, Set<String> excused) {
    Place place = schema.place();
    if (place.isReference() && (schema.draft4() || place.node.size() == 1)) {
      Place end = place.resolved();
      return write(schema.at(schema.draft4() ? end : place.follow(place.text("$ref"))), excused);
    }
    if (place.node.isBoolean()) {
      return place.node;
    }
    ObjectNode out = Trees.NODES.objectNode();
    // A parent that lists its children, each of which extends it, is applied once.
    if (!around.add(place.node)) {
      return out;
    }
    if (++written > MAX_WRITTEN || around.size() > MAX_NESTING) {
      throw place.mistake("its schemas are composed over 100 deep, or of over two million parts.");
    }
    Set<String> barred = new HashSet<>(excused);
    barred.addAll(schema.barredProperties());
    place.entries().forEach((key, value) -> keyword(schema, key, value, barred, out));
    for (String key : List.of("$ref", "$dynamicRef")) {
      if (place.node.path(key).isTextual()) {
        out.withArray("allOf").add(write(schema.at(place.follow(place.text(key))), barred));
      }
    }
    around.remove(place.node);
    return Extensions.apply(schema, out);
  }

  private void keyword(Schema schema, String key, Place value, Set<String> barred, ObjectNode out) {
    Schema inner = schema.at(value);
    switch (key) {
      case "required" ->
          value.items().stream()
              .filter(name -> !barred.contains(name.node.asText()))
              .forEach(name -> out.withArray(key).add(name.node.asText()));
      case "allOf", "anyOf", "oneOf" ->
          value.items().forEach(part -> out.withArray(key).add(write(schema.at(part), barred)));
      case "then", "else" -> out.set(key, write(inner, barred));
      case "not", "if" -> out.set(key, write(inner, Set.of()));
      case "dependentSchemas", "dependencies" ->
          value
              .entries()
              .forEach(
                  (name, part) ->
                      out.withObjectProperty(key)
                          .set(
                              name,
                              part.node.isArray() ? part.node : write(schema.at(part), barred)));
      case "properties", "patternProperties" ->
          out.set(key, propertyLists.computeIfAbsent(value.node, node -> properties(inner)));
      case "items",
          "prefixItems",
          "additionalItems",
          "unevaluatedItems",
          "contains",
          "additionalProperties",
          "unevaluatedProperties",
          "propertyNames" -> {
        if (value.node.isArray()) {
          value
              .items()
              .forEach(
                  item ->
                      out.withArray(schema.draft4() ? key : "prefixItems")
                          .add(reference(schema.at(item))));
        } else {
          boolean afterTuple =
              key.equals("additionalItems")
                  && !schema.draft4()
                  && schema.place().get("items").node.isArray();
          out.set(afterTuple ? "items" : key, reference(inner));
        }
      }
      default -> {
        if (RULES.contains(key)) {
          out.set(key, value.node);
        }
      }
    }
  }

  private JsonNode properties(Schema list) {
    ObjectNode out = Trees.NODES.objectNode();
    list.place()
        .entries()
        .forEach(
            (name, place) -> {
              JsonNode reference = reference(list.at(place));
              out.set(
                  name,
                  list.at(place).isBarred()
                      ? out.objectNode().put(list.barring(), true)
                      : reference);
            });
    return out;
  }
}
