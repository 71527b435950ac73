package dev.ensuite.helpers.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.swagger.v3.parser.util.DeserializationUtils;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Makes one tree of a document and the local files that it refers to. The parser then has nothing
 * to resolve, and so cannot fetch anything.
 */
final class Bundle {
  private static final int MAX_BYTES = 32 * 1024 * 1024;
  private static final int MAX_REFERENCES = 100_000;

  // The keys under which a reference stands for a schema, and those whose values are users' data.
  private static final Set<String> SCHEMA_KEYS = Set.of("schema", "schemas", "definitions");
  private static final Set<String> DATA_KEYS = Set.of("example", "examples");

  private final Path main;
  private final Map<Path, JsonNode> files = new HashMap<>();
  private final Map<String, String> hoistedNames = new HashMap<>();
  private final Map<String, JsonNode> hoisted = new LinkedHashMap<>();
  private final Deque<String> inlining = new ArrayDeque<>();
  private final String schemas;
  private int references;

  private Bundle(Path main) {
    this.main = main;
    this.schemas = file(main).has("swagger") ? "/definitions" : "/components/schemas";
  }

  static JsonNode of(Path file) {
    Bundle bundle = new Bundle(file.toAbsolutePath().normalize());
    JsonNode root = bundle.copy(bundle.file(bundle.main), bundle.main, false);
    if (!root.has("swagger") && !root.has("openapi")) {
      throw new IllegalArgumentException(
          file
              + " is not a Swagger 2 or OpenAPI 3 document: it has neither 'swagger' nor"
              + " 'openapi'.");
    }
    bundle.hoisted.forEach((name, schema) -> root.withObject(bundle.schemas).set(name, schema));
    return root;
  }

  private JsonNode file(Path path) {
    return files.computeIfAbsent(path, Bundle::read);
  }

  private static JsonNode read(Path path) {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IllegalArgumentException("it is larger than 32 MB");
      }
      boolean wide = bytes.length > 1 && (bytes[0] == -1 || bytes[0] == -2);
      String text =
          (wide ? StandardCharsets.UTF_16 : UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString()
              .replaceFirst("^\uFEFF", "");
      JsonNode tree =
          text.stripLeading().startsWith("{")
              ? new ObjectMapper().readTree(text)
              : DeserializationUtils.deserializeIntoTree(text, path.toString());
      return tree == null ? new ObjectMapper().nullNode() : tree;
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException(path + " is not UTF-8 text. Save it as UTF-8.", e);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          path + ", line " + e.getLocation().getLineNr() + ": " + e.getOriginalMessage(), e);
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException("Cannot read " + path + ": " + e, e);
    }
  }

  private JsonNode copy(JsonNode node, Path in, boolean isSchema) {
    if (node instanceof ArrayNode array) {
      ArrayNode copy = array.arrayNode();
      array.forEach(item -> copy.add(copy(item, in, isSchema)));
      return copy;
    }
    if (!(node instanceof ObjectNode object)) {
      return node;
    }
    ObjectNode copy = object.objectNode();
    object
        .properties()
        .forEach(
            field -> {
              boolean isData = DATA_KEYS.contains(field.getKey()) && !isSchema;
              if (!isData) {
                copy.set(
                    field.getKey(),
                    copy(field.getValue(), in, isSchema || SCHEMA_KEYS.contains(field.getKey())));
              }
            });
    return object.path("$ref").isTextual()
        ? follow(copy, object.path("$ref").asText(), in, isSchema)
        : copy;
  }

  /** A schema may contain itself, so it moves into the document. Anything else is written out. */
  private JsonNode follow(ObjectNode holder, String reference, Path in, boolean isSchema) {
    if (reference.matches("(?s)([A-Za-z][A-Za-z0-9+.-]*:|[/\\\\]{2}).*")) {
      throw new IllegalArgumentException(
          in
              + " refers to "
              + reference
              + ", and remote documents are not fetched. Save it beside the document, and refer to"
              + " it by a relative path.");
    }
    String[] parts = reference.split("#", 2);
    Path path = parts[0].isEmpty() ? in : in.resolveSibling(decode(parts[0])).normalize();
    String pointer = parts.length == 2 ? decode(parts[1]) : "";
    JsonNode target =
        pointer.isEmpty() || pointer.startsWith("/")
            ? file(path).at(pointer)
            : holder.missingNode();
    String key = path + "#" + pointer;
    if (target.isMissingNode() || ++references > MAX_REFERENCES || inlining.contains(key)) {
      throw new IllegalArgumentException(
          in
              + ": the $ref "
              + reference
              + (target.isMissingNode()
                  ? " points at nothing."
                  : " is circular, or one of more than " + MAX_REFERENCES + "."));
    }
    if (isSchema && path.equals(main) && pointer.matches(schemas + "/[^/]+")) {
      return holder.put("$ref", "#" + parts[1]);
    }
    if (isSchema) {
      String name = hoistedNames.get(key);
      if (name == null) {
        name = "ensuite-bundled-" + hoistedNames.size();
        hoistedNames.put(key, name);
        hoisted.put(name, copy(target, path, true));
      }
      return holder.put("$ref", "#" + schemas + "/" + name);
    }
    inlining.push(key);
    JsonNode inlined = copy(target, path, false);
    inlining.pop();
    return inlined;
  }

  private static String decode(String text) {
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }
}
