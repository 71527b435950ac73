package dev.ensuite.helpers.micronaut.internal;

import dev.ensuite.helpers.sandbox.HostedApplication;
import io.micronaut.context.env.ActiveEnvironment;
import io.micronaut.context.env.Environment;
import io.micronaut.context.env.PropertySource;
import io.micronaut.context.env.PropertySourceLoader;
import io.micronaut.core.io.ResourceLoader;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;

/** Gives an environment its {@link Overlay} before any bean's condition reads a property. */
public final class OverlayLoader implements PropertySourceLoader {
  @Override
  public Optional<PropertySource> load(String name, ResourceLoader loader) {
    return name.equals(Environment.DEFAULT_NAME)
            && loader instanceof Environment environment
            && environment.isRunning()
        ? HostedApplication.current(environment)
            .map(application -> new Overlay(environment, application))
        : Optional.empty();
  }

  @Override
  public Optional<PropertySource> loadEnv(
      String name, ResourceLoader loader, ActiveEnvironment active) {
    return Optional.empty();
  }

  @Override
  public Map<String, Object> read(String name, InputStream input) {
    return Map.of();
  }
}
