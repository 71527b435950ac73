package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.http.HttpCall;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks the arguments of one call, and puts each where it belongs. */
final class CallBuilder {
  private final Operation operation;
  private final Map<String, String> defaultHeaders;
  private final List<Parameter> declared;

  /** By content type: the bodies that are given field by field, and the others. */
  private final Map<String, Media> forms = new LinkedHashMap<>();

  private final Map<String, Media> wholes = new LinkedHashMap<>();

  CallBuilder(Operation operation, Map<String, String> defaultHeaders) {
    this.operation = operation;
    this.defaultHeaders = defaultHeaders;
    // A standing Content-Type picks among the documented ones.
    String asked = defaultHeaders.getOrDefault(MediaTypes.HEADER, "");
    MediaTypes.covering(operation.body().keySet(), asked)
        .filter(type -> !asked.isEmpty())
        .map(type -> Map.of(asked, requireNonNull(operation.body().get(type))))
        .orElse(operation.body())
        .forEach((type, media) -> (MediaTypes.isForm(type) ? forms : wholes).put(type, media));

    Map<String, Parameter> all = new LinkedHashMap<>();
    operation.parameters().forEach(each -> all.put(each.qualifiedName(), each));
    forms
        .values()
        .forEach(
            form -> form.fields().forEach(field -> all.putIfAbsent(field.qualifiedName(), field)));
    Stream.concat(
            wholes.values().stream(),
            forms.values().stream().filter(form -> form.fields().isEmpty()))
        .findFirst()
        .ifPresent(
            media ->
                all.put(
                    "body",
                    new Parameter(
                        "body",
                        "body",
                        operation.needsBody() && forms.isEmpty(),
                        operation.spec(),
                        media.schema())));
    this.declared = List.copyOf(all.values());
  }

  HttpCall build(Map<String, ?> arguments) throws IOException {
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(defaultHeaders);
    Map<String, Object> fields = new LinkedHashMap<>();
    List<String> query = new ArrayList<>();
    List<String> cookies = new ArrayList<>();
    String path = operation.path();
    Object body = null;
    for (Map.Entry<Parameter, Object> each : match(arguments).entrySet()) {
      Parameter parameter = each.getKey();
      StyleWriter writer = new StyleWriter(parameter, UTF_8);
      Object value = each.getValue();
      switch (parameter.in()) {
        case "path" -> path = path.replace("{" + parameter.name() + "}", writer.segment(value));
        case "query" -> query.addAll(writer.pairs(value));
        case "querystring" -> query.add(wholeQuery(writer, value));
        case "header" -> headers.put(parameter.name(), writer.joined(value));
        case "cookie" -> cookies.addAll(writer.pairs(value));
        case "form" -> fields.put(parameter.name(), value);
        default -> body = value;
      }
    }
    if (path.contains("{")) {
      throw refusal("the document declares no parameter for a part of " + path);
    }
    if (!cookies.isEmpty()) {
      headers.merge("Cookie", String.join("; ", cookies), (standing, own) -> standing + "; " + own);
    }
    HttpCall call =
        HttpCall.of(
            operation.method(),
            path
                + (query.isEmpty()
                    ? ""
                    : (path.contains("?") ? "&" : "?") + String.join("&", query)));
    for (Map.Entry<String, String> header : headers.entrySet()) {
      call = call.header(header.getKey(), header.getValue());
    }
    return withBody(call, body, fields);
  }

  private HttpCall withBody(HttpCall call, @Nullable Object body, Map<String, Object> fields)
      throws IOException {
    if (body != null && !fields.isEmpty()) {
      throw refusal("it takes either 'body' or form fields, not both");
    }
    if (body != null && (!wholes.isEmpty() || body instanceof String || Bodies.isFile(body))) {
      return Bodies.whole(call, wholes.isEmpty() ? forms : wholes, body);
    }
    if (forms.isEmpty() || (body == null && fields.isEmpty() && !operation.needsBody())) {
      return call;
    }
    Map<?, ?> values = body == null ? fields : asMap(body);
    boolean files =
        values.values().stream()
            .flatMap(
                value ->
                    value instanceof Collection<?> several ? several.stream() : Stream.of(value))
            .anyMatch(Bodies::isFile);
    Map.Entry<String, Media> form =
        forms.entrySet().stream()
            .min(Comparator.comparing(each -> MediaTypes.isMultipart(each.getKey()) != files))
            .orElseThrow();
    return Bodies.form(call, form.getKey(), asFields(form.getValue(), values));
  }

  private String wholeQuery(StyleWriter writer, Object value) throws IOException {
    Parameter parameter = writer.parameter();
    Media form =
        Media.of(parameter.spec().get("content"), parameter.schema()).get(MediaTypes.URL_FORM);
    return form == null
        ? writer.joined(value)
        : Bodies.urlEncoded(asFields(form, asMap(value)), UTF_8);
  }

  private Map<?, ?> asMap(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map;
    }
    throw refusal("a form is given as a Map, not as " + value.getClass().getName());
  }

  private static Map<Parameter, Object> asFields(Media form, Map<?, ?> values) {
    Map<Parameter, Object> fields = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          if (value != null) {
            fields.put(form.field(String.valueOf(name)), value);
          }
        });
    return fields;
  }

  /** Returns the values in the document's order. A null value is one not given. */
  private Map<Parameter, Object> match(Map<String, ?> arguments) {
    Map<Parameter, Object> given = new TreeMap<>(Comparator.comparingInt(declared::indexOf));
    arguments.forEach(
        (key, value) -> {
          List<Parameter> named =
              declared.stream()
                  .filter(
                      each ->
                          each.answersTo(key)
                              || (each.in().equals("body") && key.equals(operation.bodyName())))
                  .toList();
          if (named.size() != 1) {
            throw refusal(
                named.isEmpty()
                    ? "there is no parameter '" + key + "'"
                    : "'"
                        + key
                        + "' could be any of "
                        + named.stream().map(Parameter::qualifiedName).toList());
          }
          if (value != null && given.put(named.get(0), value) != null) {
            throw refusal("'" + key + "' is given twice");
          }
        });
    boolean hasBody = given.keySet().stream().anyMatch(parameter -> parameter.in().equals("body"));
    List<String> missing =
        declared.stream()
            .filter(parameter -> parameter.required() && !given.containsKey(parameter))
            .filter(
                parameter ->
                    !(parameter.in().equals("header")
                            && defaultHeaders.containsKey(parameter.name()))
                        && !(parameter.in().equals("form") && hasBody))
            .map(Parameter::name)
            .toList();
    if (!missing.isEmpty()) {
      throw refusal("the required " + missing + " is missing");
    }
    return given;
  }

  private IllegalArgumentException refusal(String why) {
    List<String> valid =
        declared.stream()
            .map(
                parameter ->
                    parameter.name()
                        + " ("
                        + parameter.in()
                        + (parameter.required() ? ", required)" : ")"))
            .toList();
    return new IllegalArgumentException(
        "Cannot call " + operation + ": " + why + ". Its parameters: " + valid + ".");
  }
}
