package dev.ensuite.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** The settings that helper artifacts list, one a line, in {@code META-INF/ensuite/settings}. */
final class HelperKeys {
  private HelperKeys() {}

  /** Returns the complaint about a key that is not the engine's, if there is one. */
  static Optional<String> check(String key, Set<String> engineKeys) {
    Set<String> accepted = new TreeSet<>(engineKeys);
    accepted.addAll(listed());
    if (accepted.contains(key)) {
      return Optional.empty();
    }
    // A build may set ensuite.postgres.url for all modules, and only some of them have that helper.
    int dot = key.indexOf('.', "ensuite.".length());
    if (dot > 0
        && accepted.stream().noneMatch(known -> known.startsWith(key.substring(0, dot + 1)))) {
      Warnings.once(
          "the setting "
              + key
              + " belongs to no helper on the class path. Accepted: "
              + accepted
              + ".");
      return Optional.empty();
    }
    return Optional.of("There is no setting " + key + ". Accepted: " + accepted + ".");
  }

  private static List<String> listed() {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    List<String> keys = new ArrayList<>();
    try {
      Enumeration<URL> lists =
          (loader == null ? ClassLoader.getSystemClassLoader() : loader)
              .getResources("META-INF/ensuite/settings");
      for (URL list : Collections.list(lists)) {
        try (InputStream in = list.openStream()) {
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .map(String::strip)
              .filter(line -> line.startsWith("ensuite."))
              .forEach(keys::add);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read META-INF/ensuite/settings", e);
    }
    return keys;
  }
}
