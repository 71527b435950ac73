package dev.ensuite.helpers.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.jayway.jsonpath.Configuration;
import com.jayway.jsonpath.JsonPath;
import com.jayway.jsonpath.PathNotFoundException;
import com.jayway.jsonpath.spi.json.JacksonJsonProvider;
import com.jayway.jsonpath.spi.mapper.JacksonMappingProvider;
import dev.ensuite.helpers.http.internal.message.Json;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a JSON path finds in a body, from which to make a check. A path with a wildcard or a filter
 * finds an array of its matches, which counts as absent when empty. A body that is not JSON fails
 * each of these checks.
 */
public final class JsonPart {
  private static final Configuration JACKSON =
      Configuration.builder()
          .jsonProvider(new JacksonJsonProvider(Json.MAPPER))
          .mappingProvider(new JacksonMappingProvider(Json.MAPPER))
          .build();
  private static final Set<String> TYPES =
      new TreeSet<>(List.of("array", "boolean", "null", "number", "object", "string"));

  private final String text;
  private final JsonPath path;

  JsonPart(String text) {
    this.text = text;
    this.path = JsonPath.compile(text);
  }

  /** The path finds something, even if that is null. */
  public HttpCheck isPresent() {
    return check("to be present", this::isThere);
  }

  /** The path finds nothing. */
  public HttpCheck isAbsent() {
    return check("to be absent", found -> !isThere(found));
  }

  /** The value equals this string, number, boolean, null, list, map or object. */
  public HttpCheck is(@Nullable Object value) {
    JsonNode expected = Json.tree(value);
    return check(
        "to be " + Json.show(expected), found -> Json.differences(expected, found).isEmpty());
  }

  /** The value is an "array", "boolean", "null", "number", "object" or "string". */
  public HttpCheck hasType(String type) {
    if (!TYPES.contains(type)) {
      throw new IllegalArgumentException(
          "'" + type + "' is not a JSON type. They are " + TYPES + ".");
    }
    return check(
        "to be of type " + type, found -> found.getNodeType().name().equalsIgnoreCase(type));
  }

  /** The value is an array or object with this many entries. */
  public HttpCheck hasCount(int count) {
    return check(
        "to have " + count + " entries", found -> found.isContainerNode() && found.size() == count);
  }

  /** The value is a string, number or boolean whose whole text matches the regular expression. */
  public HttpCheck matches(String regex) {
    Predicate<String> test = Pattern.compile(regex).asMatchPredicate();
    return check(
        "to match " + regex,
        found -> found.isValueNode() && !found.isNull() && test.test(found.asText()));
  }

  private boolean isThere(JsonNode found) {
    return !found.isMissingNode() && (path.isDefinite() || !found.isArray() || found.size() > 0);
  }

  private HttpCheck check(String expected, Predicate<JsonNode> test) {
    return new HttpCheck(
        text + " " + expected,
        message -> {
          JsonNode found = find(Json.parse(message.text(), "The body"));
          return new HttpCheck.Finding(test.test(found), isThere(found), Json.show(found));
        });
  }

  private JsonNode find(JsonNode body) {
    if (!body.isContainerNode()) {
      return text.equals("$") ? body : MissingNode.getInstance();
    }
    try {
      return Json.tree(path.read(Json.MAPPER.convertValue(body, Object.class), JACKSON));
    } catch (PathNotFoundException e) {
      return MissingNode.getInstance();
    }
  }
}
