package dev.ensuite;

import java.time.Duration;
import java.time.Instant;

/**
 * One call of a helper's hook.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface HookTime {
  /** Returns the helper's type and field, such as {@code Postgres db}. */
  String helper();

  /** Returns the hook's method name, such as {@code beforeTest}. */
  String hook();

  /** Returns when the call began. */
  Instant start();

  /** Returns how long the call took. */
  Duration duration();
}
