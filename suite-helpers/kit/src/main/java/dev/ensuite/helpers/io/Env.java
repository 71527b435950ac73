package dev.ensuite.helpers.io;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kit.internal.Libraries;
import org.jspecify.annotations.Nullable;
import uk.org.webcompere.systemstubs.environment.EnvironmentVariables;

/**
 * Environment variables for one scope, as {@link System#getenv} sees them. A child process gets
 * them only if {@link ProcessBuilder#environment()} was called on its builder. Unless the scope
 * {@linkplain TestScope#runsAlone runs alone}, a call is a fatal failure. This needs {@code
 * uk.org.webcompere:system-stubs-core}, which attaches an agent to the JVM.
 */
public final class Env {
  private Env() {}

  /** Sets a variable until {@code t} ends. */
  public static void set(TestScope t, String name, String value) {
    change(t, name, requireNonNull(value, "value"));
  }

  /** Removes a variable until {@code t} ends. */
  public static void unset(TestScope t, String name) {
    change(t, name, null);
  }

  private static void change(TestScope t, String name, @Nullable String value) {
    if (name.isEmpty() || name.contains("=") || (name + value).contains("\0")) {
      throw new IllegalArgumentException(
          "'"
              + name
              + "' cannot be set: a variable's name has no = and is not empty, and neither it nor"
              + " the value has a NUL.");
    }
    if (!t.runsAlone()) {
      throw t.fatal(
          "%s cannot change the environment variable '%s', as other tests may be running. Make the"
              + " test exclusive, or pass the value through the context.",
          t.path(), name);
    }
    Libraries.require(
        "uk.org.webcompere.systemstubs.environment.EnvironmentVariables",
        "uk.org.webcompere:system-stubs-core",
        "Env");
    t.cleanup(Stubs.apply(name, value));
  }

  private static final class Stubs {
    static Action apply(String name, @Nullable String value) {
      EnvironmentVariables layer = new EnvironmentVariables();
      try {
        layer.setup();
      } catch (Exception e) {
        throw new IllegalStateException("Cannot change this JVM's environment", e);
      }
      if (value == null) {
        layer.remove(name);
      } else {
        layer.set(name, value);
      }
      return layer::teardown;
    }
  }
}
