package dev.ensuite.internal.context;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** SLF4J's MDC as a slot, where the class path has it. */
final class Mdc {
  /** Empty, or the one slot. */
  static final List<Slot> SLOTS = find(Mdc.class.getClassLoader());

  private Mdc() {}

  // Without a provider the MDC holds nothing, and the first call would print a complaint.
  private static List<Slot> find(@Nullable ClassLoader loader) {
    try {
      Class<?> mdc = Class.forName("org.slf4j.MDC", false, loader);
      ClassLoader its = mdc.getClassLoader();
      // Each generation of the API ignores the other's kind of provider.
      boolean provided =
          its.getResource("org/slf4j/spi/SLF4JServiceProvider.class") == null
              ? its.getResource("org/slf4j/impl/StaticMDCBinder.class") != null
              : its.getResource("META-INF/services/org.slf4j.spi.SLF4JServiceProvider") != null
                  || System.getProperty("slf4j.provider") != null;
      if (!provided) {
        return List.of();
      }
      Method get = mdc.getMethod("getCopyOfContextMap");
      Method set = mdc.getMethod("setContextMap", Map.class);
      Method clear = mdc.getMethod("clear");
      return List.of(
          new Slot(
              () -> call(get),
              map -> {
                call(clear);
                if (map != null) {
                  call(set, map);
                }
              }));
    } catch (ReflectiveOperationException | LinkageError absent) {
      return List.of();
    }
  }

  private static @Nullable Object call(Method method, Object... arguments) {
    try {
      return method.invoke(null, arguments);
    } catch (ReflectiveOperationException | LinkageError brokenLogging) {
      return null; // it fails the tests that log, and should fail no others
    }
  }
}
