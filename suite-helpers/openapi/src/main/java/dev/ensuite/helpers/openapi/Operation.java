package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One method of one path. */
record Operation(JsonNode root, String method, String path, JsonNode pathItem, JsonNode node) {
  static final String URL_FORM = "application/x-www-form-urlencoded";
  static final String MULTIPART_FORM = "multipart/form-data";

  private static final int MAX_SCHEMA_DEPTH = 20;

  String id() {
    return node.path("operationId").asText();
  }

  List<String> names() {
    List<String> names = new ArrayList<>();
    node.path("tags").forEach(tag -> names.add(tag.asText() + "." + id()));
    return names.isEmpty() ? List.of("default." + id()) : names;
  }

  static boolean isJson(String mediaType) {
    return mediaType.matches("(?i)[^;]*[/+]json\\s*(;.*)?");
  }

  private JsonNode content() {
    return node.path("requestBody").path("content");
  }

  /** The types that the body may have, JSON first. */
  List<String> bodyTypes() {
    return content().properties().stream()
        .map(Map.Entry::getKey)
        .sorted(Comparator.comparing(type -> !isJson(type)))
        .toList();
  }

  Optional<String> formType() {
    return Stream.of(URL_FORM, MULTIPART_FORM).filter(content()::has).findFirst();
  }

  boolean needsBody() {
    return node.path("requestBody").path("required").asBoolean();
  }

  /** The operation's own parameters replace those of its path. */
  List<Parameter> parameters() {
    Map<String, Parameter> all = new LinkedHashMap<>();
    Consumer<Parameter> add = parameter -> all.put(parameter.qualifiedName(), parameter);
    for (JsonNode scheme : root.path("components").path("securitySchemes")) {
      if (scheme.path("type").asText().equals("apiKey")) {
        add.accept(
            new Parameter(scheme.path("in").asText(), scheme.path("name").asText(), false, scheme));
      }
    }
    for (JsonNode list : List.of(pathItem.path("parameters"), node.path("parameters"))) {
      list.forEach(
          each ->
              add.accept(
                  new Parameter(
                      each.path("in").asText(),
                      each.path("name").asText(),
                      each.path("required").asBoolean() || each.path("in").asText().equals("path"),
                      each)));
    }
    formType()
        .ifPresent(
            type -> fields(content().path(type), content().path(type).path("schema"), 0, add));
    if (bodyTypes().stream()
        .anyMatch(type -> !type.equals(URL_FORM) && !type.equals(MULTIPART_FORM))) {
      add.accept(new Parameter("body", "body", needsBody() && formType().isEmpty(), node));
    }
    return List.copyOf(all.values());
  }

  private void fields(JsonNode media, JsonNode schema, int depth, Consumer<Parameter> add) {
    if (depth > MAX_SCHEMA_DEPTH) {
      return;
    }
    if (schema.has("$ref")) {
      fields(media, root.at(schema.path("$ref").asText().substring(1)), depth + 1, add);
    }
    schema.path("allOf").forEach(part -> fields(media, part, depth + 1, add));
    Set<String> required = new HashSet<>();
    schema.path("required").forEach(name -> required.add(name.asText()));
    schema
        .path("properties")
        .properties()
        .forEach(
            field -> {
              JsonNode encoding =
                  field.getValue().has(Parameter.SWAGGER_FORMAT)
                      ? field.getValue()
                      : media.path("encoding").path(field.getKey());
              add.accept(
                  new Parameter(
                      "form", field.getKey(), required.contains(field.getKey()), encoding));
            });
  }
}
