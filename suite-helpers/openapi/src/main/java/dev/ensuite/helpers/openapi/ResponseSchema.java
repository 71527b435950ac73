package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.dialect.Dialects;
import dev.ensuite.helpers.http.RecordedMessage;
import dev.ensuite.helpers.http.RecordedResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Holds a response to what its operation documents. */
record ResponseSchema(Document document, Operation operation) {
  // These fetch no remote schema unless they are told to.
  private static final SchemaRegistry VERSION_30 =
      SchemaRegistry.withDialect(Dialects.getOpenApi30());
  private static final SchemaRegistry VERSION_31 =
      SchemaRegistry.withDialect(Dialects.getOpenApi31());

  void verify(RecordedMessage message) {
    if (!(message instanceof RecordedResponse response)) {
      throw new IllegalArgumentException(
          "schemaOf checks responses, and was used on the request " + message + ".");
    }
    String status = Integer.toString(response.status());
    JsonNode content =
        pick(
                operation.node().path("responses"),
                "status",
                List.of(status, status.charAt(0) + "XX", "default"))
            .path("content");
    if (content.isEmpty() || operation.method().equals("head")) {
      return;
    }
    String type = bare(response.headers().firstValue("Content-Type").orElse("(none)"));
    JsonNode schema =
        pick(content, "content type", List.of(type, type.replaceFirst("/.*", "/*"), "*/*"))
            .path("schema");
    boolean anyType =
        content.size() == 1
            && content.has("*/*")
            && Stream.of("$ref", "properties", "items").anyMatch(schema::has);
    if (!schema.isMissingNode() && (Operation.isJson(type) || anyType)) {
      validate(schema, response.json(JsonNode.class));
    }
  }

  private static String bare(String key) {
    return key.replaceFirst(";.*", "").strip();
  }

  /** Returns the entry for the most exact of the keys. */
  private static JsonNode pick(JsonNode entries, String what, List<String> keys) {
    return keys.stream()
        .flatMap(
            key ->
                entries.properties().stream()
                    .filter(entry -> bare(entry.getKey()).equalsIgnoreCase(key)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElseThrow(
            () ->
                new AssertionError(
                    "the "
                        + what
                        + " "
                        + keys.get(0)
                        + ", which is not among "
                        + entries.properties().stream().map(Map.Entry::getKey).toList()));
  }

  private void validate(JsonNode schema, JsonNode body) {
    // With the components beside it, the schema's references resolve as they do in the document.
    ObjectNode whole = JsonNodeFactory.instance.objectNode();
    whole.putArray("allOf").add(schema);
    whole
        .putObject("components")
        .set("schemas", document.root().path("components").path("schemas"));
    List<String> errors =
        (document.isVersion31() ? VERSION_31 : VERSION_30)
                .getSchema(whole)
                .validate(
                    body,
                    context ->
                        context.executionConfig(
                            config -> config.formatAssertionsEnabled(true).locale(Locale.ENGLISH)))
                .stream()
                .map(error -> "$" + error.getInstanceLocation() + ": " + error.getMessage())
                .toList();
    if (!errors.isEmpty()) {
      throw new AssertionError(String.join("; ", errors));
    }
  }
}
