package dev.ensuite.helpers.http.internal.cases;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.ensuite.helpers.http.internal.message.Call;
import dev.ensuite.helpers.http.internal.message.Header;
import dev.ensuite.helpers.http.internal.message.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** Reads the cases in a file. */
public record CaseFile(YamlFile yaml) {
  /** What a response must be like. A null part is not checked. */
  public record Expected(
      @Nullable Integer code, List<Header> headers, @Nullable String body, @Nullable Object json) {}

  /** {@code place} is the file and line. */
  public record Case(String name, Call call, Expected response, String place) {}

  private static final Pattern JSON_NUMBER =
      Pattern.compile("-?(0|[1-9]\\d*)(\\.\\d+)?([eE][+-]?\\d+)?");

  public static List<Case> read(Path file) {
    CaseFile reader = new CaseFile(new YamlFile(file));
    List<Case> cases = new ArrayList<>();
    for (Node document : reader.yaml.documents()) {
      if (document instanceof SequenceNode list) {
        list.getValue().forEach(entry -> cases.add(reader.entry(entry)));
      } else if (!isEmpty(document)) {
        throw reader.yaml.mistake(
            document, "the file must be a list. Start each case with '- name:'.");
      }
    }
    if (cases.isEmpty()) {
      throw new IllegalArgumentException(file + " has no cases.");
    }
    return cases;
  }

  private static boolean isEmpty(Node node) {
    return node instanceof ScalarNode scalar && scalar.isPlain() && scalar.getValue().isEmpty();
  }

  private Map<String, Node> fields(Node node, String what, String... accepted) {
    Map<String, Node> fields = new HashMap<>();
    yaml.entries(node, what)
        .forEach(
            (key, entry) -> {
              if (!List.of(accepted).contains(key)) {
                throw yaml.mistake(
                    entry.getKeyNode(),
                    "'"
                        + key
                        + "' is not a key of "
                        + what
                        + ". Its keys are "
                        + List.of(accepted)
                        + ".");
              }
              fields.put(key, entry.getValueNode());
            });
    return fields;
  }

  private Node required(Map<String, Node> fields, String key, Node owner) {
    Node value = fields.get(key);
    if (value == null || isEmpty(value)) {
      throw yaml.mistake(owner, "'" + key + "' is missing.");
    }
    return value;
  }

  private Case entry(Node node) {
    Map<String, Node> fields = fields(node, "a case", "name", "request", "response");
    Call call = request(required(fields, "request", node));
    Node name = fields.get("name");
    return new Case(
        name == null ? call.toString() : yaml.text(name, "The name"),
        call,
        response(required(fields, "response", node)),
        yaml.place(node));
  }

  private Call request(Node node) {
    Map<String, Node> fields = fields(node, "a request", "method", "url", "headers", "body");
    String url = yaml.text(required(fields, "url", node), "The url").strip();
    Node method = fields.get("method");
    String verb = method == null ? "GET" : yaml.text(method, "The method").strip();
    Call call = at(method == null ? node : method, () -> Call.of(verb, url));
    for (Header header : headers(fields.get("headers"))) {
      call = call.header(header.name(), header.value());
    }
    Node body = fields.get("body");
    if (body == null || isEmpty(body)) {
      return call;
    }
    return body instanceof ScalarNode text ? call.text(text.getValue()) : call.json(json(body));
  }

  private Expected response(Node node) {
    Map<String, Node> fields = fields(node, "a response", "code", "headers", "body", "json");
    Node code = fields.get("code");
    Node body = fields.get("body");
    Node json = fields.get("json");
    return new Expected(
        code == null ? null : status(code),
        headers(fields.get("headers")),
        body == null ? null : yaml.text(body, "Unless its key is 'json', the body"),
        json == null ? null : expectedJson(json));
  }

  private int status(Node code) {
    String digits = yaml.text(code, "The code").strip();
    if (!digits.matches("[1-9]\\d\\d")) {
      throw yaml.mistake(code, "the code '" + digits + "' is not a status such as 200.");
    }
    return Integer.parseInt(digits);
  }

  private JsonNode expectedJson(Node json) {
    Object expected = json instanceof ScalarNode text ? text.getValue() : json(json);
    return at(json, () -> Json.expected(expected));
  }

  /** A map, "Name: value" lines, or a list of either. */
  private List<Header> headers(@Nullable Node node) {
    List<Header> headers = new ArrayList<>();
    if (node instanceof SequenceNode list) {
      list.getValue().forEach(item -> headers.addAll(headers(item)));
    } else if (node instanceof MappingNode) {
      yaml.entries(node, "The headers")
          .forEach(
              (name, entry) -> {
                for (Node value :
                    entry.getValueNode() instanceof SequenceNode several
                        ? several.getValue()
                        : List.of(entry.getValueNode())) {
                  String text = yaml.text(value, "The header " + name);
                  headers.add(at(value, () -> new Header(name, text.strip())));
                }
              });
    } else if (node instanceof ScalarNode lines) {
      for (String line : lines.getValue().lines().filter(text -> !text.isBlank()).toList()) {
        int colon = line.indexOf(':');
        if (colon < 0) {
          throw yaml.mistake(node, "the header '" + line + "' is not written as 'Name: value'.");
        }
        headers.add(
            at(
                node,
                () ->
                    new Header(
                        line.substring(0, colon).strip(), line.substring(colon + 1).strip())));
      }
    }
    return headers;
  }

  /**
   * A bare word is a boolean or null as in YAML 1.2, and a number only if JSON would read it so.
   */
  private JsonNode json(Node node) {
    if (node instanceof ScalarNode scalar) {
      String text = scalar.getValue();
      if (!scalar.isPlain() || YamlFile.isTaggedAsText(scalar)) {
        return Json.tree(text);
      }
      return switch (text) {
        case "", "~", "null", "Null", "NULL" -> Json.tree(null);
        case "true", "True", "TRUE" -> Json.tree(true);
        case "false", "False", "FALSE" -> Json.tree(false);
        default ->
            JSON_NUMBER.matcher(text).matches()
                ? Json.parse(text, yaml.place(node))
                : Json.tree(text);
      };
    }
    if (node instanceof SequenceNode list) {
      return Json.MAPPER
          .createArrayNode()
          .addAll(list.getValue().stream().map(this::json).toList());
    }
    ObjectNode object = Json.MAPPER.createObjectNode();
    yaml.entries(node, "An object")
        .forEach((key, entry) -> object.set(key, json(entry.getValueNode())));
    return object;
  }

  /** Adds the place to a complaint that knows nothing of files. */
  private <V> V at(Node node, Supplier<V> make) {
    try {
      return make.get();
    } catch (IllegalArgumentException e) {
      throw yaml.mistake(node, String.valueOf(e.getMessage()));
    }
  }
}
