package dev.ensuite.helpers.openapi;

import dev.ensuite.helpers.http.HttpCall;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Checks the arguments of one call, and puts each where it belongs. */
final class CallBuilder {
  private final Operation operation;
  private final List<Parameter> declared;

  CallBuilder(Operation operation) {
    this.operation = operation;
    this.declared = operation.parameters();
  }

  HttpCall build(Map<String, ?> arguments, Map<String, String> defaultHeaders) throws IOException {
    Map<Parameter, Object> given = match(arguments, defaultHeaders);
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(defaultHeaders);
    Map<Parameter, Object> fields = new LinkedHashMap<>();
    List<String> query = new ArrayList<>();
    List<String> cookies = new ArrayList<>();
    String path = operation.path();
    Object body = null;
    for (Map.Entry<Parameter, Object> each : given.entrySet()) {
      Parameter parameter = each.getKey();
      Object value = each.getValue();
      switch (parameter.in()) {
        case "path" -> path = path.replace("{" + parameter.name() + "}", parameter.segment(value));
        case "query" -> query.addAll(parameter.pairs(value));
        case "header" -> headers.put(parameter.name(), parameter.headerValue(value));
        case "cookie" -> cookies.addAll(parameter.pairs(value));
        case "form" -> fields.put(parameter, value);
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
            operation.method(), path + (query.isEmpty() ? "" : "?" + String.join("&", query)));
    for (Map.Entry<String, String> header : headers.entrySet()) {
      call = call.header(header.getKey(), header.getValue());
    }
    if (body != null && !fields.isEmpty()) {
      throw refusal("it takes either 'body' or form fields, not both");
    }
    if (body != null) {
      return Bodies.whole(call, operation.bodyTypes(), body);
    }
    return fields.isEmpty() && !operation.needsBody()
        ? call
        : Bodies.form(call, operation.formType().orElse(Operation.URL_FORM), fields);
  }

  /** Returns the values in the document's order. A null value is one not given. */
  private Map<Parameter, Object> match(
      Map<String, ?> arguments, Map<String, String> defaultHeaders) {
    Map<Parameter, Object> given = new TreeMap<>(Comparator.comparingInt(declared::indexOf));
    arguments.forEach(
        (key, value) -> {
          List<Parameter> named =
              declared.stream().filter(parameter -> parameter.answersTo(key)).toList();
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
        "Cannot call " + operation.id() + ": " + why + ". Its parameters: " + valid + ".");
  }
}
