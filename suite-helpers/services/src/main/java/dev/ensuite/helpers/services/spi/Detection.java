package dev.ensuite.helpers.services.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.platform.engine.ConfigurationParameters;

/**
 * Has Jupiter load an extension that no class names. It does that only by detection, which this
 * turns on through system properties, for the one extension.
 */
public final class Detection {
  private static final String ENABLED = "junit.jupiter.extensions.autodetection.enabled";

  private static final String INCLUDE = "junit.jupiter.extensions.autodetection.include";
  private static final String API = "org/junit/jupiter/api/extension/";
  private static final Map<String, Optional<String>> BEFORE = new HashMap<>();

  private static int users;

  private Detection() {}

  /**
   * Call it when a test plan's execution starts, and run the result when that has finished.
   *
   * @param extension the name of a class that is listed in {@code META-INF/services}
   */
  public static synchronized Runnable include(ConfigurationParameters settings, String extension) {
    if (!settings.getBoolean(ENABLED).orElse(false)) {
      set(ENABLED, "true");
      set(INCLUDE, extension);
      warnOfOthers();
    } else {
      settings.get(INCLUDE).ifPresent(others -> set(INCLUDE, others + "," + extension));
    }
    users++;
    return Detection::leave;
  }

  /**
   * Returns whether {@link #include} has taken effect. Parameters that a build passes to the
   * launcher win over system properties.
   */
  public static boolean includes(ConfigurationParameters settings, String extension) {
    return settings.getBoolean(ENABLED).orElse(false)
        && settings.get(INCLUDE).orElse(extension).contains(extension);
  }

  private static void set(String key, String value) {
    BEFORE.putIfAbsent(key, Optional.ofNullable(System.setProperty(key, value)));
  }

  private static synchronized void leave() {
    if (--users == 0) {
      BEFORE.forEach(
          (key, value) ->
              value.ifPresentOrElse(
                  text -> System.setProperty(key, text), () -> System.clearProperty(key)));
      BEFORE.clear();
    }
  }

  /** The filter came with Jupiter 5.12, as did this class of its API. */
  private static void warnOfOthers() {
    ClassLoader loader = Detection.class.getClassLoader();
    if (loader.getResource(API + "TestInstantiationAwareExtension.class") != null) {
      return;
    }
    List<String> others;
    try {
      others =
          loader
              .resources("META-INF/services/" + API.replace('/', '.') + "Extension")
              .flatMap(list -> linesOf(list).stream())
              .filter(name -> name.matches("(?!dev\\.ensuite\\.)\\w.*"))
              .toList();
    } catch (UncheckedIOException e) {
      others = List.of(e.toString());
    }
    if (!others.isEmpty()) {
      Messages.warn(
          "before JUnit 5.12, turning on Ensuite's extension for all classes also turns on "
              + others
              + ".");
    }
  }

  private static List<String> linesOf(URL list) {
    try (InputStream in = list.openStream()) {
      return new String(in.readAllBytes(), UTF_8).lines().map(String::strip).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
