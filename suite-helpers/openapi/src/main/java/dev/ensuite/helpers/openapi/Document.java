package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.converter.SwaggerConverter;
import io.swagger.v3.parser.core.models.ParseOptions;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A document as an OpenAPI 3 tree, in which only schemas are still references. */
record Document(JsonNode root, List<Operation> operations) {
  private static final Set<String> METHODS =
      Set.of("get", "put", "post", "delete", "options", "head", "patch", "trace");

  static Document load(Path file) {
    JsonNode bundled = Bundle.of(file);
    boolean swagger = bundled.has("swagger");
    // YAML reads an unquoted 2.0 or 3.0 as a number.
    String versionKey = swagger ? "swagger" : "openapi";
    ((ObjectNode) bundled).put(versionKey, bundled.path(versionKey).asText());
    if (swagger) {
      spellOutArrayFormats(bundled);
      spellOutFormTypes(bundled);
    }
    ParseOptions nothingResolved = new ParseOptions();
    SwaggerParseResult parsed =
        (swagger ? new SwaggerConverter() : new OpenAPIV3Parser())
            .readContents(bundled.toString(), List.of(), nothingResolved);
    if (parsed.getOpenAPI() == null || parsed.getOpenAPI().getPaths() == null) {
      throw new IllegalArgumentException(
          file + " has no paths that can be read: " + parsed.getMessages());
    }
    // The parser's model would drop the schema keywords that it does not know.
    JsonNode root =
        swagger ? io.swagger.v3.core.util.Json.mapper().valueToTree(parsed.getOpenAPI()) : bundled;
    List<Operation> operations = new ArrayList<>();
    root.path("paths")
        .properties()
        .forEach(
            path ->
                path.getValue()
                    .properties()
                    .forEach(
                        method -> {
                          if (METHODS.contains(method.getKey())
                              && method.getValue().has("operationId")) {
                            operations.add(
                                new Operation(
                                    root,
                                    method.getKey(),
                                    path.getKey(),
                                    path.getValue(),
                                    method.getValue()));
                          }
                        }));
    return new Document(root, operations);
  }

  /** Swagger 2 joins an array with commas unless told otherwise, and the converter forgets that. */
  private static void spellOutArrayFormats(JsonNode swagger) {
    for (JsonNode parameter : swagger.path("paths").findParents("in")) {
      if (parameter.path("type").asText().equals("array")) {
        ObjectNode array = (ObjectNode) parameter;
        array.put(Parameter.SWAGGER_FORMAT, array.path("collectionFormat").asText("csv"));
      }
    }
  }

  /** The converter makes a form multipart unless told otherwise, which only a file calls for. */
  private static void spellOutFormTypes(JsonNode swagger) {
    for (JsonNode operation : swagger.path("paths").findParents("operationId")) {
      JsonNode parameters = operation.path("parameters");
      JsonNode consumes =
          operation.has("consumes") ? operation.path("consumes") : swagger.path("consumes");
      if (parameters.findValuesAsText("in").contains("formData")
          && !consumes.toString().contains("form")) {
        ((ObjectNode) operation)
            .putArray("consumes")
            .add(
                parameters.findValuesAsText("type").contains("file")
                    ? Operation.MULTIPART_FORM
                    : Operation.URL_FORM);
      }
    }
  }

  boolean isVersion31() {
    return !root.path("openapi").asText().startsWith("3.0");
  }

  Operation operation(String name) {
    List<Operation> found =
        operations.stream()
            .filter(operation -> operation.id().equals(name) || operation.names().contains(name))
            .toList();
    if (found.size() == 1) {
      return found.get(0);
    }
    List<String> valid =
        (found.isEmpty() ? operations : found)
            .stream().flatMap(operation -> operation.names().stream()).sorted().toList();
    throw new IllegalArgumentException(
        (found.isEmpty() ? "There is no operation '" : "Several operations are named '")
            + name
            + "'. Valid: "
            + valid
            + ".");
  }
}
