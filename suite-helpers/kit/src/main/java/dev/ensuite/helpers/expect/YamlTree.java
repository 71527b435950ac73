package dev.ensuite.helpers.expect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** YAML as a JSON tree. No object is built from a tag. */
final class YamlTree {
  private static final int MAX_DEPTH = 50;
  private static final int MAX_NODES = 1_000_000;
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\.\\d+|\\d+(\\.\\d*)?)([eE][-+]?\\d{1,4})?");
  private static final Pattern OTHER_BASE = Pattern.compile("0x[0-9a-fA-F]+|0o[0-7]+");

  private int nodes;

  private YamlTree() {}

  static JsonNode read(String side, String text) {
    try {
      LoaderOptions limits = new LoaderOptions();
      limits.setMaxAliasesForCollections(MAX_NODES);
      YamlTree tree = new YamlTree();
      ArrayNode documents = NODES.arrayNode();
      new Yaml(limits)
          .composeAll(new StringReader(text))
          .forEach(node -> documents.add(tree.convert(node, 0)));
      if (documents.size() > 1) {
        return NODES.objectNode().set("(documents)", documents);
      }
      return documents.size() == 0 ? NODES.nullNode() : documents.get(0);
    } catch (YAMLException e) {
      throw new AssertionError("Cannot read the " + side + " YAML: " + e.getMessage(), e);
    }
  }

  private JsonNode convert(Node node, int depth) {
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
      throw mistake(node, "with its aliases it nests over 50 deep or has over a million values");
    }
    JsonNode value;
    if (node instanceof SequenceNode list) {
      value =
          NODES
              .arrayNode()
              .addAll(list.getValue().stream().map(item -> convert(item, depth + 1)).toList());
    } else {
      value = node instanceof MappingNode map ? mapping(map, depth + 1) : scalar((ScalarNode) node);
    }
    return node.getTag().startsWith(Tag.PREFIX)
        ? value
        : NODES.objectNode().set(node.getTag().getValue(), value);
  }

  private JsonNode mapping(MappingNode map, int depth) {
    ObjectNode object = NODES.objectNode();
    List<JsonNode> merged = new ArrayList<>();
    for (NodeTuple entry : map.getValue()) {
      Node key = entry.getKeyNode();
      JsonNode value = convert(entry.getValueNode(), depth);
      String name =
          key instanceof ScalarNode text ? text.getValue() : convert(key, depth).toString();
      if (key.getTag().equals(Tag.MERGE)) {
        (value.isArray() ? value : List.of(value)).forEach(merged::add);
      } else if (object.replace(name, value) != null) {
        throw mistake(key, "the key '" + name + "' comes twice");
      }
    }
    for (JsonNode other : merged) {
      if (!other.isObject()) {
        throw mistake(map, "<< merges something that is not a map");
      }
      other
          .fieldNames()
          .forEachRemaining(
              name -> object.set(name, (object.has(name) ? object : other).get(name)));
    }
    return object;
  }

  private static JsonNode scalar(ScalarNode node) {
    String text = node.getValue();
    // The library resolves tags by YAML 1.1, so only its position shows that one was written.
    boolean prefixed =
        node.getEndMark().getIndex() - node.getStartMark().getIndex() > text.length();
    if (node.getTag().equals(Tag.STR)
        && (!node.isPlain() || (prefixed && node.getAnchor() == null))) {
      return NODES.textNode(text);
    }
    if (NUMBER.matcher(text).matches()) {
      return NODES.numberNode(new BigDecimal(text));
    }
    if (OTHER_BASE.matcher(text).matches()) {
      return NODES.numberNode(new BigInteger(text.substring(2), text.charAt(1) == 'x' ? 16 : 8));
    }
    return switch (text) {
      case "", "~", "null", "Null", "NULL" -> NODES.nullNode();
      case "true", "True", "TRUE" -> NODES.booleanNode(true);
      case "false", "False", "FALSE" -> NODES.booleanNode(false);
      default -> NODES.textNode(text);
    };
  }

  private static YAMLException mistake(Node node, String what) {
    return new YAMLException("line " + (node.getStartMark().getLine() + 1) + ": " + what);
  }
}
