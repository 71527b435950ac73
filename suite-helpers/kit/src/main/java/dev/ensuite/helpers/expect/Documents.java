package dev.ensuite.helpers.expect;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import net.javacrumbs.jsonunit.core.Configuration;
import net.javacrumbs.jsonunit.core.internal.Diff;
import net.javacrumbs.jsonunit.core.internal.JsonUtils;
import org.opentest4j.AssertionFailedError;

/** Compares JSON trees. JsonUnit's own parser is not used, as it forgives too much. */
final class Documents {
  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(
              SerializationFeature.INDENT_OUTPUT, SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

  private Documents() {}

  static JsonNode json(String side, String text) {
    try {
      return STRICT.readValue(text, JsonNode.class);
    } catch (JsonProcessingException e) {
      throw new AssertionError(
          "The "
              + side
              + " text is not JSON: "
              + e.getOriginalMessage()
              + (e.getLocation() == null
                  ? ""
                  : ", at line "
                      + e.getLocation().getLineNr()
                      + ", column "
                      + e.getLocation().getColumnNr()),
          e);
    }
  }

  static void compare(String format, JsonNode expected, JsonNode actual) {
    Diff diff =
        Diff.create(
            forJsonUnit(expected),
            forJsonUnit(actual),
            "fullJson",
            "",
            Configuration.empty().withTolerance(BigDecimal.ZERO));
    if (!diff.similar()) {
      throw new AssertionFailedError(
          diff.differences().replaceFirst("^JSON", format), indented(expected), indented(actual));
    }
  }

  private static Object forJsonUnit(JsonNode tree) {
    return JsonUtils.wrapDeserializedObject(STRICT.convertValue(tree, Object.class));
  }

  private static String indented(JsonNode tree) {
    try {
      return STRICT.writeValueAsString(STRICT.treeToValue(tree, Object.class));
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
