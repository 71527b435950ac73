package dev.ensuite.helpers.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A node of a document, with the file that its references start from. A {@code $ref} is followed
 * only when a caller asks, so one inside users' data stays data.
 */
final class Place {
  private static final int MAX_HOPS = 1000;

  final JsonNode node;
  private final Path file;
  private final Map<Path, JsonNode> files;

  private Place(JsonNode node, Path file, Map<Path, JsonNode> files) {
    this.node = node;
    this.file = file;
    this.files = files;
  }

  static Place of(Path file) {
    Path path = file.toAbsolutePath().normalize();
    JsonNode root = Trees.read(path);
    return new Place(root, path, new ConcurrentHashMap<>(Map.of(path, root)));
  }

  /** Another node, read as if it stood here. */
  Place with(JsonNode other) {
    return new Place(other, file, files);
  }

  Place get(String key) {
    return with(node.path(key));
  }

  boolean has(String key) {
    return node.has(key);
  }

  String text(String key) {
    return node.path(key).asText();
  }

  boolean is(String key) {
    return node.path(key).asBoolean();
  }

  List<Place> items() {
    return node.isArray() ? node.valueStream().map(this::with).toList() : List.of();
  }

  List<String> texts() {
    return node.isTextual()
        ? List.of(node.asText())
        : items().stream().map(item -> item.node.asText()).toList();
  }

  Map<String, Place> entries() {
    Map<String, Place> entries = new LinkedHashMap<>();
    node.properties().forEach(field -> entries.put(field.getKey(), with(field.getValue())));
    return entries;
  }

  boolean isReference() {
    return node.path("$ref").isTextual();
  }

  /** What stands at the end of its references. */
  Place resolved() {
    Place at = this;
    for (int hops = 0; at.isReference(); hops++) {
      if (hops == MAX_HOPS) {
        throw mistake("the $ref " + text("$ref") + " is circular.");
      }
      at = at.follow(at.text("$ref"));
    }
    return at;
  }

  Place follow(String reference) {
    String[] parts = reference.split("#", 2);
    Place root = parts[0].isEmpty() ? open(file) : resource(parts[0]);
    String fragment = parts.length == 2 ? Percent.decodePath(parts[1]) : "";
    JsonNode target =
        fragment.isEmpty() || fragment.startsWith("/")
            ? root.node.at(fragment)
            : root.find("$anchor", fragment)
                .or(() -> root.find("$dynamicAnchor", fragment))
                .orElse(Trees.NODES.missingNode());
    if (target.isMissingNode()) {
      throw mistake("the $ref " + reference + " points at nothing.");
    }
    return root.with(target);
  }

  private Place resource(String address) {
    if (!address.matches("(?s)([A-Za-z][A-Za-z0-9+.-]*:|[/\\\\]{2}).*")) {
      return open(file.resolveSibling(Percent.decodePath(address)).normalize());
    }
    return with(
        open(file)
            .find("$id", address)
            .orElseThrow(
                () ->
                    mistake(
                        "it refers to "
                            + address
                            + ", and remote documents are not fetched. Save it beside the document,"
                            + " and refer to it by a relative path.")));
  }

  private Place open(Path path) {
    return new Place(files.computeIfAbsent(path, Trees::read), path, files);
  }

  private Optional<JsonNode> find(String key, String value) {
    return node.findParents(key).stream()
        .filter(holder -> holder.path(key).asText().equals(value))
        .findFirst();
  }

  IllegalArgumentException mistake(String what) {
    return new IllegalArgumentException(file + ": " + what);
  }
}
