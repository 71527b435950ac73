package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Reads YAML 1.2, with merge keys. It works from the parser's events, as the library's own tree
 * takes several times the memory.
 */
final class YamlTree {
  private static final int MAX_DEPTH = 200;
  private static final long MAX_ALIASED = 2_000_000;
  private static final Pattern INTEGER = Pattern.compile("[-+]?\\d{1,999}");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\.\\d{1,999}|\\d{1,999}(\\.\\d{0,999})?)([eE][-+]?\\d{1,4})?");
  private static final Pattern OTHER_BASE = Pattern.compile("0x\\p{XDigit}{1,999}|0o[0-7]{1,999}");

  /** A value, with the count and the levels of what it holds. */
  private record Anchored(JsonNode node, long size, int height) {}

  private final Iterator<Event> events;
  private final Path file;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long values;
  private long aliased;
  private int deepest;

  private YamlTree(Iterator<Event> events, Path file) {
    this.events = events;
    this.file = file;
  }

  static JsonNode read(String text, Path file) {
    // With a small buffer, the time for a long scalar grows with its square.
    LoadSettings settings =
        LoadSettings.builder()
            .setLabel(file.toString())
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(1 << 18)
            .build();
    try {
      return new YamlTree(new Parse(settings).parseString(text).iterator(), file).document();
    } catch (MarkedYamlEngineException e) {
      throw new IllegalArgumentException(
          file
              + e.getProblemMark().map(mark -> ", line " + (mark.getLine() + 1)).orElse("")
              + ": "
              + e.getProblem(),
          e);
    } catch (ReaderException e) {
      long line =
          text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())))
                  .chars()
                  .filter(c -> c == '\n')
                  .count()
              + 1;
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "%s, line %d: YAML cannot hold the character U+%04X.",
              file,
              line,
              e.getCodePoint()),
          e);
    } catch (YamlEngineException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
  }

  private JsonNode document() {
    JsonNode found = Trees.NODES.nullNode();
    while (events.hasNext()) {
      Event event = events.next();
      if (event instanceof NodeEvent) {
        JsonNode next = value(event, 0);
        if (!found.isNull() && !next.isNull()) {
          throw mistake(event, "a second document starts here");
        }
        found = next.isNull() ? found : next;
      }
    }
    return found;
  }

  private JsonNode value(Event event, int depth) {
    if (event instanceof AliasEvent alias) {
      Anchored known = anchors.get(alias.getAlias().getValue());
      if (known == null) {
        throw mistake(event, "*" + alias.getAlias() + " names no anchor that has ended");
      }
      values += known.size;
      aliased += known.size;
      reach(event, depth + known.height);
      return known.node;
    }
    long before = values++;
    int deepestOutside = deepest;
    deepest = 0;
    reach(event, depth);
    JsonNode node =
        event instanceof ScalarEvent text
            ? scalar(text)
            : event.getEventId() == Event.ID.MappingStart ? mapping(depth + 1) : list(depth + 1);
    ((NodeEvent) event)
        .getAnchor()
        .ifPresent(
            name ->
                anchors.put(name.getValue(), new Anchored(node, values - before, deepest - depth)));
    deepest = Math.max(deepest, deepestOutside);
    return node;
  }

  private void reach(Event event, int depth) {
    deepest = Math.max(deepest, depth);
    if (depth > MAX_DEPTH || aliased > MAX_ALIASED) {
      throw mistake(
          event, "it nests over 200 deep, or its aliases stand for over two million values");
    }
  }

  private JsonNode list(int depth) {
    ArrayNode list = Trees.NODES.arrayNode();
    for (Event item = events.next(); item instanceof NodeEvent; item = events.next()) {
      list.add(value(item, depth));
    }
    return list;
  }

  private JsonNode mapping(int depth) {
    ObjectNode object = Trees.NODES.objectNode();
    List<JsonNode> merged = new ArrayList<>();
    for (Event key = events.next(); key instanceof NodeEvent; key = events.next()) {
      JsonNode keyNode = value(key, depth);
      String name = key instanceof ScalarEvent text ? text.getValue() : Trees.text(keyNode);
      JsonNode value = value(events.next(), depth);
      if (name.equals("<<") && key instanceof ScalarEvent text && text.isPlain()) {
        (value.isArray() ? value : List.of(value)).forEach(merged::add);
      } else if (object.replace(name, value) != null) {
        throw mistake(key, "the key '" + name + "' comes twice");
      }
    }
    merged.forEach(
        other ->
            other
                .properties()
                .forEach(field -> object.putIfAbsent(field.getKey(), field.getValue())));
    return object;
  }

  private static JsonNode scalar(ScalarEvent event) {
    String text = event.getValue();
    if (event
        .getTag()
        .map(tag -> !tag.matches(".*:(int|float|bool|null)"))
        .orElse(!event.isPlain())) {
      return Trees.NODES.textNode(text);
    }
    if (DECIMAL.matcher(text).matches()) {
      return INTEGER.matcher(text).matches()
          ? Trees.NODES.numberNode(new BigInteger(text))
          : Trees.NODES.numberNode(new BigDecimal(text));
    }
    if (OTHER_BASE.matcher(text).matches()) {
      return Trees.NODES.numberNode(
          new BigInteger(text.substring(2), text.charAt(1) == 'x' ? 16 : 8));
    }
    return switch (text) {
      case "", "~", "null", "Null", "NULL" -> Trees.NODES.nullNode();
      case "true", "True", "TRUE" -> Trees.NODES.booleanNode(true);
      case "false", "False", "FALSE" -> Trees.NODES.booleanNode(false);
      default -> Trees.NODES.textNode(text);
    };
  }

  private IllegalArgumentException mistake(Event event, String what) {
    return new IllegalArgumentException(
        file
            + event.getStartMark().map(mark -> ", line " + (mark.getLine() + 1)).orElse("")
            + ": "
            + what
            + ".");
  }
}
