package dev.ensuite.helpers.testcontainers.internal;

import dev.ensuite.helpers.services.spi.Messages;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;

/** Who runs declared containers. */
enum Mode {
  AUTO,
  KEEP,
  REPLACE;

  private static final String SETTING = "ensuite.containers";

  private static volatile @Nullable ConfigurationParameters running;

  static void configure(ConfigurationParameters parameters) {
    running = parameters;
  }

  /** Outside a run, settings come from system properties and junit-platform.properties. */
  static Optional<String> setting(String key) {
    ConfigurationParameters known = running;
    return (known == null
            ? LauncherDiscoveryRequestBuilder.request().build().getConfigurationParameters()
            : known)
        .get(key);
  }

  static Mode chosen() {
    String text = setting(SETTING).orElse("").strip();
    if (!text.matches("(?i)|auto|keep|replace")) {
      throw new IllegalArgumentException(
          SETTING + " is " + Messages.quoted(text) + ". It takes auto, keep or replace.");
    }
    return text.isEmpty() ? AUTO : valueOf(text.toUpperCase(Locale.ROOT));
  }
}
