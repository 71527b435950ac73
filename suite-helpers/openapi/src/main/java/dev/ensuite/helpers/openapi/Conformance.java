package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.ensuite.helpers.http.RecordedMessage;
import dev.ensuite.helpers.http.RecordedRequest;
import dev.ensuite.helpers.http.RecordedResponse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds a request or a response to its operation. Each method throws an {@link AssertionError}. */
record Conformance(Validator validator, Operation operation) {
  void verify(RecordedResponse response) {
    String status = Integer.toString(response.status());
    Operation.Response documented =
        Stream.of(status, status.charAt(0) + "XX", status.charAt(0) + "xx", "default")
            .flatMap(key -> Stream.ofNullable(operation.responses().get(key)))
            .findFirst()
            .orElseThrow(
                () ->
                    new AssertionError(
                        "the status "
                            + status
                            + ", which is not among "
                            + operation.responses().keySet()));
    List<Runnable> checks = new ArrayList<>();
    documented
        .headers()
        .forEach(header -> checks.add(() -> verify(header, header(header, response))));
    if (!documented.content().isEmpty()
        && !operation.method().equals("HEAD")
        && !status.matches("204|304")) {
      checks.add(() -> verifyBody(documented.content(), response));
    }
    all(checks);
  }

  void verify(RecordedRequest request, Map<String, String> pathValues) {
    String rawQuery = Objects.requireNonNullElse(request.uri().getRawQuery(), "");
    Map<String, List<String>> query = Percent.pairs(rawQuery, "&", UTF_8);
    Map<String, List<String>> cookies =
        Percent.pairs(String.join("; ", request.headers().allValues("Cookie")), ";\\s*", UTF_8);
    List<Runnable> checks = new ArrayList<>();
    // An object that takes pairs of any name gets what the others leave.
    for (Parameter each :
        operation.parameters().stream()
            .sorted(Comparator.comparing(one -> new StyleReader(one, text -> text).isOpen()))
            .toList()) {
      StyleReader reader =
          new StyleReader(
              each,
              each.in().equals("query")
                  ? text -> Percent.decode(text, UTF_8)
                  : Percent::decodePath);
      switch (each.in()) {
        case "path" ->
            checks.add(
                () ->
                    verify(
                        each,
                        Optional.ofNullable(pathValues.get(each.name())).map(reader::single)));
        case "query" -> checks.add(() -> verify(each, reader.take(query)));
        case "cookie" -> checks.add(() -> verify(each, reader.take(cookies)));
        case "querystring" -> {
          query.clear();
          checks.add(
              () ->
                  verify(
                      each,
                      rawQuery.isEmpty()
                          ? Optional.empty()
                          : Optional.of(wholeQuery(reader, rawQuery))));
        }
        default -> checks.add(() -> verify(each, header(each, request)));
      }
    }
    checks.add(
        () ->
            require(
                query.isEmpty(),
                "the query has " + query.keySet() + ", which " + operation + " does not take"));
    if (request.bytes().length == 0) {
      checks.add(() -> require(!operation.needsBody(), "the required body is missing"));
    } else {
      checks.add(
          () -> {
            require(!operation.body().isEmpty(), "a body, which " + operation + " does not take");
            verifyBody(operation.body(), request);
          });
    }
    all(checks);
  }

  private static JsonNode wholeQuery(StyleReader reader, String query) {
    return Media.of(reader.parameter().spec().get("content"), reader.parameter().schema())
        .entrySet()
        .stream()
        .filter(type -> MediaTypes.isForm(type.getKey()))
        .findFirst()
        .map(type -> FormReader.urlEncoded(type.getValue(), query, UTF_8))
        .orElseGet(() -> reader.single(query));
  }

  private static Optional<JsonNode> header(Parameter header, RecordedMessage message) {
    List<String> values = message.headers().allValues(header.name());
    return values.isEmpty()
        ? Optional.empty()
        : Optional.of(new StyleReader(header, String::strip).single(String.join(",", values)));
  }

  private void verify(Parameter parameter, Optional<JsonNode> value) {
    require(
        value.isPresent() || !parameter.required(),
        "the required " + parameter.qualifiedName() + " is missing");
    value
        .filter(found -> !(parameter.spec().is("allowEmptyValue") && "".equals(found.textValue())))
        .ifPresent(found -> validator.verify(parameter.schema(), parameter.qualifiedName(), found));
  }

  private void verifyBody(Map<String, Media> content, RecordedMessage message) {
    String type = message.headers().firstValue(MediaTypes.HEADER).orElse("(none)");
    String key =
        MediaTypes.covering(content.keySet(), type)
            .orElseThrow(
                () ->
                    new AssertionError(
                        "the content type "
                            + MediaTypes.bare(type)
                            + ", which is not among "
                            + content.keySet()));
    Media media = requireNonNull(content.get(key));
    Schema schema = media.schema();
    boolean structured = schema.mayBe("object") || schema.mayBe("array");
    if (schema.isBinary()
        || (schema.place().node.isMissingNode()
            && media.itemSchema().place().node.isMissingNode())) {
      return;
    }
    if (MediaTypes.isJsonLines(type)) {
      List<JsonNode> items =
          message
              .text()
              .lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty())
              .map(Trees::parse)
              .toList();
      Schema each = schema.mayBe("object") ? schema : media.itemSchema();
      IntStream.range(0, items.size()).forEach(i -> validator.verify(each, "$/" + i, items.get(i)));
      if (schema.mayBe("array")) {
        validator.verify(schema, "$", Trees.NODES.arrayNode().addAll(items));
      }
    } else if (MediaTypes.isForm(type)) {
      validator.verify(schema, "$", FormReader.read(media, type, message));
    } else if (MediaTypes.isJson(type)
        || (key.equals("*/*") && content.size() == 1 && structured)) {
      validator.verify(schema, "$", Trees.parse(message.text()));
    } else if (MediaTypes.bare(type).equals("text/plain") && !structured) {
      validator.verify(schema, "$", schema.read(message.text()));
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }

  private static void all(List<Runnable> checks) {
    List<String> faults = new ArrayList<>();
    for (Runnable check : checks) {
      try {
        check.run();
      } catch (AssertionError e) {
        faults.add(String.valueOf(e.getMessage()));
      }
    }
    require(faults.isEmpty(), String.join("; ", faults));
  }
}
