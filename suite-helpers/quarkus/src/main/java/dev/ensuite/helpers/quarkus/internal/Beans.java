package dev.ensuite.helpers.quarkus.internal;

import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.services.spi.Actions;
import java.lang.annotation.Annotation;
import java.util.Optional;

/** Reaches the running application, whose extensions this module does not bring. */
final class Beans {
  private Beans() {}

  static Class<?> type(String name) {
    return Actions.unchecked(
        "The sandbox does not know this version of Quarkus", () -> Class.forName(name));
  }

  static boolean areRunning() {
    Class<?> arc = type("io.quarkus.arc.Arc");
    Object container = Reflect.call(arc, "container");
    return container != arc && Reflect.call(container, "isRunning").equals(true);
  }

  /** Returns nothing if the application lacks the bean, or its extension. */
  static Optional<Object> find(String className) {
    return Optional.of(className)
        .filter(Own::has)
        .map(
            name ->
                Reflect.call(
                    Reflect.call(type("io.quarkus.arc.Arc"), "container"),
                    "instance",
                    type(name),
                    new Annotation[0]))
        .filter(handle -> Reflect.call(handle, "isAvailable").equals(true))
        .map(handle -> Reflect.call(handle, "get"));
  }

  static Object await(Object uni) {
    return Reflect.call(Reflect.call(uni, "await"), "indefinitely");
  }
}
