package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the operations of Swagger 2 and OpenAPI 3. */
final class OperationReader {
  private static final Set<String> METHODS =
      Set.of("get", "put", "post", "delete", "options", "head", "patch", "trace", "query");

  private final Place root;
  private final boolean swagger;
  private final Schema inRequest;
  private final Schema inResponse;

  OperationReader(Place root) {
    this.root = root;
    this.swagger = root.has("swagger");
    if (!swagger && !root.has("openapi")) {
      throw root.mistake(
          "this is not a Swagger 2 or OpenAPI 3 document: it has neither 'swagger' nor 'openapi'.");
    }
    String version = root.text(swagger ? "swagger" : "openapi");
    if (!version.matches(swagger ? "2(\\..*)?" : "3(\\..*)?")) {
      throw root.mistake(
          "its version is '" + version + "', and only Swagger 2 and OpenAPI 3 can be read.");
    }
    boolean draft4 = swagger || version.matches("3(\\.0.*)?");
    this.inRequest = new Schema(root, draft4, true);
    this.inResponse = new Schema(root, draft4, false);
  }

  List<Operation> read() {
    Place paths = root.get("paths").resolved();
    if (!paths.node.isObject()) {
      throw root.mistake("it has no paths that can be read.");
    }
    List<Operation> operations = new ArrayList<>();
    paths
        .entries()
        .forEach(
            (path, reference) -> {
              if (!path.startsWith("x-")) {
                Place item = reference.resolved();
                Map<String, Place> methods = item.entries();
                methods.putAll(reference.entries());
                methods.keySet().retainAll(METHODS);
                methods.putAll(item.get("additionalOperations").entries());
                methods.forEach(
                    (method, spec) ->
                        operations.add(
                            operation(
                                method.toUpperCase(Locale.ROOT), path, item, spec.resolved())));
              }
            });
    return operations;
  }

  private Operation operation(String method, String path, Place item, Place spec) {
    List<Parameter> all = parameters(item, spec);
    List<Parameter> fields = all.stream().filter(each -> each.in().equals("formData")).toList();
    Optional<Parameter> whole = all.stream().filter(each -> each.in().equals("body")).findFirst();
    Place requestBody = spec.get("requestBody").resolved();
    Map<String, Media> body = Media.of(requestBody.get("content"), inRequest);
    whole.ifPresent(
        parameter ->
            body.putAll(
                Media.of(inherited(spec, "consumes"), parameter.schema(), spec.get("encoding"))));
    body.putAll(fields.isEmpty() ? Map.of() : swaggerForm(spec, fields));

    Map<String, Operation.Response> responses = new LinkedHashMap<>();
    spec.get("responses")
        .resolved()
        .entries()
        .forEach(
            (status, response) -> {
              if (!status.startsWith("x-")) {
                responses.put(status, response(spec, response.resolved()));
              }
            });
    return new Operation(
        method,
        path,
        spec,
        all.stream().filter(each -> !each.in().matches("formData|body")).toList(),
        body,
        whole.map(Parameter::name).orElse(requestBody.text("x-codegen-request-body-name")),
        requestBody.is("required")
            || Stream.concat(whole.stream(), fields.stream()).anyMatch(Parameter::required),
        responses,
        basePaths(item, spec));
  }

  /** The operation's own replace those of its path. */
  private List<Parameter> parameters(Place item, Place spec) {
    Stream<Place> keys =
        (swagger
                ? root.get("securityDefinitions")
                : root.get("components").resolved().get("securitySchemes"))
            .resolved().entries().values().stream()
                .map(Place::resolved)
                .filter(scheme -> scheme.text("type").equals("apiKey"))
                .map(
                    scheme -> scheme.with(scheme.node.<ObjectNode>deepCopy().retain("in", "name")));
    Map<String, Parameter> all = new LinkedHashMap<>();
    Stream.concat(
            keys,
            Stream.of(item, spec)
                .flatMap(holder -> holder.get("parameters").resolved().items().stream()))
        .map(Place::resolved)
        .map(each -> Parameter.of(each.text("in"), each.text("name"), each, inRequest))
        .forEach(
            each ->
                all.put(
                    each.in().equals("header")
                        ? each.qualifiedName().toLowerCase(Locale.ROOT)
                        : each.qualifiedName(),
                    each));
    return List.copyOf(all.values());
  }

  private List<String> inherited(Place spec, String key) {
    return (spec.has(key) ? spec : root).get(key).texts();
  }

  private Map<String, Media> swaggerForm(Place spec, List<Parameter> fields) {
    ObjectNode schema = Trees.NODES.objectNode();
    for (Parameter field : fields) {
      schema.withObjectProperty("properties").set(field.name(), field.spec().node);
      if (field.required()) {
        schema.withArray("required").add(field.name());
      }
    }
    List<String> types = inherited(spec, "consumes").stream().filter(MediaTypes::isForm).toList();
    boolean files = fields.stream().anyMatch(field -> field.schema().isBinary());
    return Media.of(
        types.isEmpty() ? List.of(files ? MediaTypes.MULTIPART_FORM : MediaTypes.URL_FORM) : types,
        inRequest.at(spec.with(schema)),
        spec.with(schema.path("properties")));
  }

  private Operation.Response response(Place spec, Place response) {
    List<Parameter> headers =
        response.get("headers").entries().entrySet().stream()
            .filter(header -> !header.getKey().equalsIgnoreCase(MediaTypes.HEADER))
            .map(
                header ->
                    Parameter.of(
                        "header", header.getKey(), header.getValue().resolved(), inResponse))
            .toList();
    return new Operation.Response(
        swagger && response.has("schema")
            ? Media.of(
                inherited(spec, "produces"),
                inResponse.at(response.get("schema")),
                response.get("encoding"))
            : Media.of(response.get("content"), inResponse),
        headers);
  }

  private List<String> basePaths(Place item, Place spec) {
    List<String> urls = new ArrayList<>(List.of("", root.text("basePath")));
    for (Place holder : List.of(root, item, spec)) {
      for (Place server : holder.get("servers").items()) {
        String url = server.text("url");
        urls.add(url);
        for (Map.Entry<String, Place> variable : server.get("variables").entries().entrySet()) {
          url = url.replace("{" + variable.getKey() + "}", variable.getValue().text("default"));
        }
        urls.add(url);
      }
    }
    return urls.stream()
        .map(url -> url.replaceAll("^[^/]*//[^/]*|^[^/]+|/+$", ""))
        .distinct()
        .toList();
  }
}
