package dev.ensuite.helpers.sandbox;

import java.util.function.Function;

/** A value for each class. Unlike a map, it lets the classes of an earlier run be collected. */
final class PerClass {
  private PerClass() {}

  static <V> ClassValue<V> of(Function<Class<?>, V> maker) {
    return new ClassValue<>() {
      @Override
      protected V computeValue(Class<?> type) {
        return maker.apply(type);
      }
    };
  }
}
