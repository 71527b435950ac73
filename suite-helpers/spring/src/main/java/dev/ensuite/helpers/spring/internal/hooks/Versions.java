package dev.ensuite.helpers.spring.internal.hooks;

import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.extension.Extension;

/**
 * Refuses a Spring that is too old, by name. It uses nothing that an old Jupiter or Spring lacks,
 * and is made before the extensions that do.
 */
public final class Versions implements Extension {
  /** Throws if the version is too old. */
  public Versions() {
    require();
  }

  static void require() {
    tooOld()
        .ifPresent(
            found -> {
              throw new IllegalStateException(
                  "The sandbox needs Spring Boot 3.3 or later, which has Spring Framework 6.1 and"
                      + " JUnit 5.10. This is "
                      + found
                      + ".");
            });
  }

  static Optional<String> tooOld() {
    return older("Spring Boot", "org.springframework.boot.SpringBootVersion", 3, 3)
        .or(() -> older("Spring Framework", "org.springframework.core.SpringVersion", 6, 1));
  }

  private static Optional<String> older(String name, String teller, int major, int minor) {
    Object version;
    try {
      version = Class.forName(teller).getMethod("getVersion").invoke(null);
    } catch (ReflectiveOperationException absent) {
      return Optional.empty();
    }
    return Pattern.compile("^(\\d{1,3})\\.(\\d{1,3})")
        .matcher(String.valueOf(version))
        .results()
        .filter(
            is ->
                Integer.parseInt(is.group(1)) * 1000 + Integer.parseInt(is.group(2))
                    < major * 1000 + minor)
        .map(is -> name + " " + version)
        .findAny();
  }
}
