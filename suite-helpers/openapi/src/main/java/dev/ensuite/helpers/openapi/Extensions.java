package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;

/**
 * Says in JSON Schema what OpenAPI adds to it: files, integer sizes, discriminators and nullable.
 */
final class Extensions {
  private Extensions() {}

  /** {@code out} is the schema as translated so far. */
  static JsonNode apply(Schema schema, ObjectNode out) {
    Place place = schema.place();
    if (place.text("type").equals("file")) {
      out.remove("type");
    }
    if (place.text("format").matches("int(32|64)")) {
      long max = place.text("format").equals("int32") ? Integer.MAX_VALUE : Long.MAX_VALUE;
      out.withArray("allOf").addObject().put("minimum", -max - 1).put("maximum", max);
    }
    if (place.get("discriminator").has("propertyName")) {
      discriminate(schema, "oneOf", out);
      discriminate(schema, "anyOf", out);
    }
    return schema.draft4() && (place.is("nullable") || place.is("x-nullable")) ? orNull(out) : out;
  }

  private static JsonNode orNull(ObjectNode out) {
    if (Stream.of("allOf", "anyOf", "oneOf", "not", "enum").anyMatch(out::has)) {
      ObjectNode either = out.objectNode();
      either.putArray("anyOf").add(out).addObject().put("type", "null");
      return either;
    }
    String type = out.path("type").asText();
    return type.isEmpty() ? out : out.set("type", out.arrayNode().add(type).add("null"));
  }

  /** Lets each alternative hold only for the values of the property that name it. */
  private static void discriminate(Schema schema, String keyword, ObjectNode out) {
    Place discriminator = schema.place().get("discriminator");
    String property = discriminator.text("propertyName");
    List<Place> alternatives = schema.place().get(keyword).items();
    for (int i = 0; i < alternatives.size() && !discriminator.has("defaultMapping"); i++) {
      String reference = alternatives.get(i).text("$ref");
      String own = reference.replaceFirst(".*/", "");
      ArrayNode names = out.arrayNode();
      discriminator
          .get("mapping")
          .entries()
          .forEach(
              (name, target) -> {
                if (target.node.asText().replaceFirst(".*/", "").equals(own)) {
                  names.add(name);
                }
              });
      Schema value = schema.at(alternatives.get(i)).property(property);
      boolean namesItself =
          Stream.concat(value.all("enum"), value.all("const"))
              .anyMatch(listed -> !listed.texts().contains(own));
      if (!reference.isEmpty() && !(names.isEmpty() && namesItself)) {
        ObjectNode guarded = out.objectNode();
        guarded.putObject("properties").putObject(property).set("enum", names.add(own));
        guarded.putArray("allOf").add(out.path(keyword).get(i));
        out.withArray(keyword).set(i, guarded);
      }
    }
  }
}
