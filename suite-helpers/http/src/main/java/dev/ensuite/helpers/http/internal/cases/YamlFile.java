package dev.ensuite.helpers.http.internal.cases;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** A YAML file as nodes, which keep their lines and their text. No object is built from a tag. */
final class YamlFile {
  private static final int MAX_BYTES = 3 * 1024 * 1024;
  private static final int MAX_DEPTH = 50;
  private static final int MAX_ALIASES = 10_000;
  private static final long MAX_EXPANDED = 10L * MAX_BYTES;

  private final Path file;
  private long expanded;

  YamlFile(Path file) {
    this.file = file;
  }

  String place(Node node) {
    return file + ", line " + (node.getStartMark().getLine() + 1);
  }

  IllegalArgumentException mistake(Node node, String what) {
    return new IllegalArgumentException(place(node) + ": " + what);
  }

  List<Node> documents() {
    LoaderOptions limits = new LoaderOptions();
    limits.setCodePointLimit(MAX_BYTES);
    limits.setNestingDepthLimit(MAX_DEPTH);
    limits.setMaxAliasesForCollections(MAX_ALIASES);
    List<Node> documents = new ArrayList<>();
    try {
      new Yaml(limits).composeAll(new StringReader(text())).forEach(documents::add);
    } catch (MarkedYAMLException e) {
      throw new IllegalArgumentException(
          file
              + ", line "
              + (e.getProblemMark().getLine() + 1)
              + ": "
              + e.getProblem()
              + "\n"
              + e.getProblemMark().get_snippet(),
          e);
    } catch (YAMLException e) {
      throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
    }
    documents.forEach(document -> measure(document, 0));
    return documents;
  }

  private String text() {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "Cannot read the case file " + file.toAbsolutePath() + ": " + e, e);
    }
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException(file + " is larger than 3 MB. Split it.");
    }
    // A file starts with a byte order mark or an ASCII character, and either shows UTF-16.
    Charset charset = UTF_8;
    if (bytes.length >= 2 && (bytes[0] == -1 || bytes[1] == 0)) {
      charset = StandardCharsets.UTF_16LE;
    } else if (bytes.length >= 2 && (bytes[0] == -2 || bytes[0] == 0)) {
      charset = StandardCharsets.UTF_16BE;
    }
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean broken = charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
    String text = chars.flip().toString();
    if (broken) {
      throw new IllegalArgumentException(
          file
              + ", line "
              + (text + " ").lines().count()
              + ": this is not "
              + charset
              + " text. Save the file as UTF-8.");
    }
    return text;
  }

  /** Aliases let a small file stand for a huge or endless tree. */
  private void measure(Node node, int depth) {
    expanded += 16 + (node instanceof ScalarNode scalar ? scalar.getValue().length() : 0);
    if (depth > MAX_DEPTH || expanded > MAX_EXPANDED) {
      throw mistake(
          node,
          depth > MAX_DEPTH
              ? "with its aliases, this nests more than " + MAX_DEPTH + " deep."
              : "with its aliases written out, the file is larger than 30 MB.");
    }
    if (!node.getTag().startsWith(Tag.PREFIX)) {
      throw mistake(node, "YAML reads " + node.getTag() + " as a tag. Put the value in quotes.");
    }
    if (node instanceof SequenceNode list) {
      list.getValue().forEach(item -> measure(item, depth + 1));
    } else if (node instanceof MappingNode map) {
      map.getValue()
          .forEach(
              entry ->
                  List.of(entry.getKeyNode(), entry.getValueNode())
                      .forEach(part -> measure(part, depth + 1)));
    }
  }

  /** Whether {@code !!str} stands before a plain scalar, which only its position shows. */
  static boolean isTaggedAsText(ScalarNode scalar) {
    int written = scalar.getEndMark().getIndex() - scalar.getStartMark().getIndex();
    return scalar.getTag().equals(Tag.STR)
        && scalar.getAnchor() == null
        && written > scalar.getValue().length();
  }

  /** Returns a scalar as it is written, so that {@code no} and {@code 007} stay text. */
  String text(Node node, String what) {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw mistake(node, what + " must be text. Put it in quotes.");
  }

  /** Returns a map's entries, with those that {@code <<} merges in. */
  Map<String, NodeTuple> entries(Node node, String what) {
    if (!(node instanceof MappingNode map)) {
      throw mistake(node, what + " must be a map of keys and values.");
    }
    Map<String, NodeTuple> own = new LinkedHashMap<>();
    List<Node> merged = new ArrayList<>();
    for (NodeTuple entry : map.getValue()) {
      String key = text(entry.getKeyNode(), "A key");
      if (entry.getKeyNode().getTag().equals(Tag.MERGE)) {
        merged.addAll(
            entry.getValueNode() instanceof SequenceNode list
                ? list.getValue()
                : List.of(entry.getValueNode()));
      } else if (own.put(key, entry) != null) {
        throw mistake(
            entry.getKeyNode(), "the key '" + key + "' comes twice. Is a '- ' missing before it?");
      }
    }
    merged.forEach(other -> entries(other, "What << merges").forEach(own::putIfAbsent));
    return own;
  }
}
