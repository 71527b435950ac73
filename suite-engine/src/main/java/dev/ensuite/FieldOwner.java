package dev.ensuite;

import java.lang.reflect.Field;
import java.util.Optional;

/** A helper from {@link BringsHelper} that runs some of a suite's helper fields itself. */
@FunctionalInterface
public interface FieldOwner extends Helper {
  /**
   * Returns the helper for a field that it owns, or nothing. The engine puts that into the field,
   * offers it to other helpers' null fields, and calls none of its hooks.
   *
   * @param suite the suite's class, which declares or inherits the field
   */
  Optional<Helper> claim(Class<?> suite, Field field);
}
