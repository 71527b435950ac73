package dev.ensuite.helpers.openapi;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One type that a body may have.
 *
 * @param itemSchema for each item of a stream
 * @param encoding how a form's fields are written, by name
 */
record Media(Schema schema, Schema itemSchema, Place encoding) {
  /** Reads OpenAPI 3's {@code content}. {@code like} gives the dialect and direction. */
  static Map<String, Media> of(Place content, Schema like) {
    Map<String, Media> types = new LinkedHashMap<>();
    content
        .entries()
        .forEach(
            (type, reference) -> {
              Place media = reference.resolved();
              types.put(
                  type,
                  new Media(
                      like.at(media.get("schema")),
                      like.at(media.get("itemSchema")),
                      media.get("encoding")));
            });
    return types;
  }

  /** Swagger 2 has one schema for all types. */
  static Map<String, Media> of(List<String> types, Schema schema, Place encoding) {
    Media media = new Media(schema, schema.at(encoding.with(Trees.NODES.missingNode())), encoding);
    Map<String, Media> all = new LinkedHashMap<>();
    (types.isEmpty() ? List.of("*/*") : types).forEach(type -> all.put(type, media));
    return all;
  }

  Parameter field(String name) {
    return new Parameter(
        "form", name, schema.requires(name), encoding.get(name), schema.property(name));
  }

  List<Parameter> fields() {
    return schema.properties().keySet().stream().map(this::field).toList();
  }
}
