package dev.ensuite.helpers.spring.internal;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;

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
}
