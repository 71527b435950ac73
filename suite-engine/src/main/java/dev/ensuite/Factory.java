package dev.ensuite;

/**
 * Makes a value that lives for the run; see {@link TestScope#shared}.
 *
 * @param <V> the type of the value
 */
@FunctionalInterface
public interface Factory<V> {
  /** Returns the value, never null. Cleanups registered on {@code run} run when the run ends. */
  V create(TestScope run) throws Exception;
}
