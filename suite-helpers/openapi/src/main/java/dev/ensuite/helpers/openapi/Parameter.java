package dev.ensuite.helpers.openapi;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Something that a message may hold.
 *
 * @param in path, query, querystring, header, cookie, form or body
 * @param spec where the document has its style
 */
record Parameter(String in, String name, boolean required, Place spec, Schema schema) {
  private static final Map<String, String> DELIMITERS =
      Map.of("ssv", " ", "spaceDelimited", " ", "tsv", "\t", "pipes", "|", "pipeDelimited", "|");

  /** {@code like} gives the dialect and direction. */
  static Parameter of(String in, String name, Place spec, Schema like) {
    // Swagger 2 writes the schema's keywords in the parameter itself.
    Schema schema =
        Media.of(spec.get("content"), like).values().stream()
            .map(Media::schema)
            .findFirst()
            .orElse(like.at(spec.has("schema") ? spec.get("schema") : spec));
    return new Parameter(in, name, spec.is("required") || in.equals("path"), spec, schema);
  }

  String qualifiedName() {
    return in + "." + name;
  }

  boolean answersTo(String key) {
    boolean anyCase = in.equals("header");
    return Stream.of(name, qualifiedName())
        .anyMatch(own -> anyCase ? own.equalsIgnoreCase(key) : own.equals(key));
  }

  private boolean isSwaggerArray() {
    return spec.text("type").equals("array");
  }

  boolean hasStyle() {
    return isSwaggerArray() || Stream.of("style", "explode", "allowReserved").anyMatch(spec::has);
  }

  String style() {
    return isSwaggerArray()
        ? spec.node.path("collectionFormat").asText("csv")
        : spec.node
            .path("style")
            .asText(in.equals("path") || in.equals("header") ? "simple" : "form");
  }

  boolean explodes() {
    return isSwaggerArray()
        ? style().equals("multi")
        : spec.node.path("explode").asBoolean(style().matches("form|cookie"));
  }

  /** What stands between the items of one value. */
  String delimiter() {
    return style().equals("label") && explodes() ? "." : DELIMITERS.getOrDefault(style(), ",");
  }

  /** The same for an array inside its array, which Swagger 2 has. */
  String innerDelimiter() {
    return DELIMITERS.getOrDefault(spec.get("items").text("collectionFormat"), ",");
  }

  /** The content types that it has in place of a style. */
  List<String> contentTypes() {
    if (spec.has("contentType")) {
      return List.of(spec.text("contentType").split("\\s*,\\s*"));
    }
    return in.equals("form")
        ? schema.each().all("contentMediaType").map(type -> type.node.asText()).toList()
        : List.copyOf(spec.get("content").entries().keySet());
  }

  /** Whether its value, or for a form field each item of it, is written as JSON. */
  boolean isJson() {
    return !(in.equals("form") && hasStyle())
        && contentTypes().stream()
            .findFirst()
            .map(MediaTypes::isJson)
            .orElse(in.equals("form") && schema.each().mayBe("object"));
  }
}
