package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.ensuite.helpers.http.HttpCall;
import dev.ensuite.helpers.http.HttpTarget;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Makes JSON trees of files, bodies and users' values. Numbers stay exact. */
final class Trees {
  static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private static final int MAX_BYTES = 32 * 1024 * 1024;
  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
                  .build())
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false)
          .enable(
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

  private Trees() {}

  static JsonNode read(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IllegalArgumentException(path + " is larger than 32 MB.");
      }
      boolean wide = bytes.length > 1 && (bytes[0] == -1 || bytes[0] == -2);
      String text =
          (wide ? StandardCharsets.UTF_16 : UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString()
              .replaceFirst("^\uFEFF", "");
      // YAML may open with a brace too, but JSON's next character is a quote.
      return Pattern.compile("\\s*\\{\\s*[\"}]").matcher(text).lookingAt()
          ? MAPPER.readTree(text)
          : YamlTree.read(text, path);
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException(path + " is not UTF-8 text. Save it as UTF-8.", e);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNr();
      throw new IllegalArgumentException(path + line + ": " + e.getOriginalMessage(), e);
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot read " + path + ": " + e, e);
    }
  }

  /** Throws an {@link AssertionError} unless the text is one JSON value with no repeated key. */
  static JsonNode parse(String text) {
    try {
      return MAPPER
          .readerFor(JsonNode.class)
          .with(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .readValue(text);
    } catch (JsonProcessingException e) {
      throw new AssertionError("text that is not JSON: " + e.getOriginalMessage(), e);
    }
  }

  static JsonNode of(Object value) {
    if (value instanceof String text) {
      return NODES.textNode(text);
    }
    // Our Jackson is relocated and blind to users' annotations, so the HTTP helper writes the
    // value.
    HttpTarget echo =
        HttpTarget.of(
            exchange -> {
              exchange.sendResponseHeaders(204, -1);
              exchange.close();
            });
    try {
      return parse(echo.send(HttpCall.of("POST", "/").json(value)).request().text());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while writing a parameter", e);
    }
  }

  /** A scalar without quotes, or else JSON. */
  static String text(JsonNode value) {
    if (value.isBigDecimal()) {
      return value.decimalValue().toPlainString();
    }
    return value.isContainerNode() ? value.toString() : value.asText();
  }
}
