package dev.ensuite.helpers.openapi;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One method of one path, in the same terms for every version.
 *
 * @param parameters those outside the body
 * @param body by content type
 * @param bodyName what a call may write for {@code body}
 * @param responses by status, range or {@code default}
 * @param basePaths the paths of the document's servers, which may have placeholders
 */
record Operation(
    String method,
    String path,
    Place spec,
    List<Parameter> parameters,
    Map<String, Media> body,
    String bodyName,
    boolean needsBody,
    Map<String, Response> responses,
    List<String> basePaths) {
  record Response(Map<String, Media> content, List<Parameter> headers) {}

  String route() {
    return method + " " + path;
  }

  /** The names that a message offers. */
  List<String> names() {
    List<String> tags = spec.get("tags").texts();
    return spec.has("operationId")
        ? (tags.isEmpty() ? List.of("default") : tags)
            .stream().map(tag -> tag + "." + spec.text("operationId")).toList()
        : List.of(route());
  }

  boolean answersTo(String name) {
    return names().contains(name)
        || (!name.isEmpty() && name.equals(spec.text("operationId")))
        || (name.endsWith(" " + path) && name.equalsIgnoreCase(route()));
  }

  Stream<Schema> schemas() {
    Stream<Media> media =
        Stream.concat(
            body.values().stream(),
            responses.values().stream().flatMap(response -> response.content.values().stream()));
    Stream<Parameter> all =
        Stream.concat(
            parameters.stream(),
            responses.values().stream().flatMap(response -> response.headers.stream()));
    return Stream.concat(
        media.flatMap(each -> Stream.of(each.schema(), each.itemSchema())),
        all.map(Parameter::schema));
  }

  @Override
  public String toString() {
    return spec.has("operationId") ? spec.text("operationId") : route();
  }
}
