package dev.ensuite.helpers.spring.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;

/** One kind of service, as an application's properties and beans get it. */
public interface Routing {
  /** Returns properties that win over the application's own. */
  default Map<String, Object> properties(ConfigurableEnvironment own) throws Exception {
    return Map.of();
  }

  /** Returns null also for a value that needs a variable which only production has. */
  static @Nullable String read(Environment environment, String key) {
    try {
      return environment.getProperty(key);
    } catch (RuntimeException unresolved) {
      return null;
    }
  }

  /** Returns the bean or a stand-in, once it has been initialized. */
  Object route(Object bean, String name);

  static Set<String> keys(ConfigurableEnvironment environment) {
    Set<String> keys = new LinkedHashSet<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      // Asking a dynamic property may start the container that the sandbox replaces.
      if (source instanceof EnumerablePropertySource<?> listed
          && !source.getName().startsWith("Dynamic Test")) {
        keys.addAll(List.of(listed.getPropertyNames()));
      }
    }
    return keys;
  }
}
