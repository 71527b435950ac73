package dev.ensuite.helpers.expect;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import net.javacrumbs.jsonunit.assertj.JsonAssertions;
import org.opentest4j.AssertionFailedError;

/** Compares JSON trees. JsonUnit's own parser is not used, as it forgives too much. */
final class Documents {
  private static final ObjectMapper STRICT =
      JsonMapper.builder()
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonNodeFeature.WRITE_PROPERTIES_SORTED)
          .enable(SerializationFeature.INDENT_OUTPUT)
          .build();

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
              + (e.getLocation() == null ? "" : ", at " + e.getLocation().offsetDescription()),
          e);
    }
  }

  static void compare(String format, JsonNode expected, JsonNode actual) {
    try {
      JsonAssertions.assertThatJson(actual).withTolerance(BigDecimal.ZERO).isEqualTo(expected);
    } catch (AssertionError e) {
      throw new AssertionFailedError(
          String.valueOf(e.getMessage()).replaceFirst("^JSON", format),
          indented(expected),
          indented(actual));
    }
  }

  private static String indented(JsonNode tree) {
    try {
      return STRICT.writeValueAsString(tree);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
