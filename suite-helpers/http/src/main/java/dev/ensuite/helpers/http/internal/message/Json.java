package dev.ensuite.helpers.http.internal.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.ensuite.helpers.json.internal.Binding;
import dev.ensuite.helpers.json.internal.BindingException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Strict JSON: one value, no repeated key, and numbers kept exact. */
public final class Json {
  public static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setNodeFactory(new JsonNodeFactory(true)) // keeps the zeros of 1.50
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  private static final int MAX_DIFFERENCES = 20;

  private Json() {}

  static Optional<JsonNode> tryParse(String text) {
    try {
      return Optional.of(parse(text, "The text"));
    } catch (AssertionError e) {
      return Optional.empty();
    }
  }

  public static JsonNode parse(String text, String what) {
    try {
      return MAPPER.readValue(text, JsonNode.class);
    } catch (JsonProcessingException e) {
      throw new AssertionError(what + " is not JSON: " + e.getOriginalMessage(), e);
    }
  }

  /** A string is JSON text already, and anything else is written by Jackson. */
  public static String write(Object value) {
    try {
      return value instanceof String text ? text : Binding.BODY.write(value);
    } catch (BindingException e) {
      throw new IllegalArgumentException(
          "Cannot write " + value.getClass().getName() + " as JSON: " + e.getMessage(), e);
    }
  }

  /** Goes through text, so that a float is compared as it would be written. */
  public static JsonNode tree(@Nullable Object value) {
    if (value == null) {
      return MAPPER.getNodeFactory().nullNode();
    }
    return value instanceof String text
        ? MAPPER.getNodeFactory().textNode(text)
        : parse(write(value), "The value");
  }

  public static <V> V bind(JsonNode tree, Class<V> type, boolean fromXml) {
    try {
      V value =
          (fromXml ? Binding.XML_BODY : Binding.BODY).read(tree.toString().getBytes(UTF_8), type);
      if (value == null) {
        throw new AssertionError("The body is null, not a " + type.getSimpleName());
      }
      return value;
    } catch (IOException e) {
      throw new AssertionError(
          "The body is not a "
              + type.getSimpleName()
              + ": "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          e);
    }
  }

  /** Key order and the spelling of numbers do not count. */
  public static List<String> differences(JsonNode expected, JsonNode actual) {
    List<String> found = new ArrayList<>();
    compare("$", expected, actual, found);
    return found;
  }

  private static void compare(String path, JsonNode expected, JsonNode actual, List<String> found) {
    if (found.size() == MAX_DIFFERENCES) {
      return;
    }
    if (expected.isObject() && actual.isObject()) {
      Set<String> names = new LinkedHashSet<>();
      expected.fieldNames().forEachRemaining(names::add);
      actual.fieldNames().forEachRemaining(names::add);
      names.forEach(
          name -> compare(path + "." + name, expected.path(name), actual.path(name), found));
    } else if (expected.isArray() && actual.isArray()) {
      for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
        compare(path + "[" + i + "]", expected.path(i), actual.path(i), found);
      }
    } else if (!same(expected, actual)) {
      found.add(path + " is " + show(actual) + ", not " + show(expected));
    }
  }

  private static boolean same(JsonNode a, JsonNode b) {
    if (a.isNumber() && b.isNumber()) {
      return a.decimalValue().compareTo(b.decimalValue()) == 0;
    }
    return a.equals(b);
  }

  public static String show(JsonNode node) {
    return node.isMissingNode() ? "absent" : Text.cut(node.toString());
  }

  /** Reads what a check expects: JSON text, or an object for Jackson to write. */
  public static JsonNode expected(Object json) {
    return tryParse(write(json))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The expected value " + Text.quoted(json.toString()) + " is not JSON."));
  }
}
