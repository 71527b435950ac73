package dev.ensuite.helpers.quarkus.internal;

import io.smallrye.config.ConfigSourceContext;
import io.smallrye.config.ConfigValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the application has of its own: its configuration, and its extensions. */
final class Own {
  private final ConfigSourceContext config;
  final List<String> keys = new ArrayList<>();

  Own(ConfigSourceContext config) {
    this.config = config;
    config.iterateNames().forEachRemaining(keys::add);
    keys.removeIf(key -> key.startsWith("%"));
  }

  /** Returns nothing for Quarkus's defaults, and for a value that only production can expand. */
  Optional<String> get(String key) {
    try {
      ConfigValue value = config.getValue(key);
      return value == null || value.isDefault()
          ? Optional.empty()
          : Optional.ofNullable(value.getValue()).filter(text -> !text.isEmpty());
    } catch (RuntimeException unresolved) {
      return Optional.empty();
    }
  }

  boolean isOff(String key) {
    return get(key).filter("false"::equalsIgnoreCase).isPresent();
  }

  /** Returns the prefix of the unnamed member of a group, and then those of its named ones. */
  List<String> prefixes(String group, String knownBy) {
    Pattern named =
        Pattern.compile(Pattern.quote(group) + "(\"[^\"]+\"|[^.\"]+)\\.(?=" + knownBy + ")");
    return Stream.concat(
            Stream.of(group),
            keys.stream().flatMap(key -> named.matcher(key).results()).map(match -> match.group()))
        .distinct()
        .toList();
  }

  static boolean has(String className) {
    return Own.class.getClassLoader().getResource(className.replace('.', '/') + ".class") != null;
  }
}
