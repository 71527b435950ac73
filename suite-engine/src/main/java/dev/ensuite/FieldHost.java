package dev.ensuite;

import java.util.Map;
import java.util.Set;

/**
 * A helper that runs the hooks of earlier fields in its own way, as an application does with the
 * services that it is given. Of several in one class, only the last is asked.
 */
@FunctionalInterface
public interface FieldHost extends Helper {
  /**
   * Returns the helper whose hooks run in this one's place, for one suite.
   *
   * @param fields the helpers of this field and those before it, in order, by the fields' names. It
   *     removes those whose hooks the result sees to, itself among them.
   * @param shared the names of those that are {@link Shared}
   */
  Helper host(Map<String, Helper> fields, Set<String> shared);
}
