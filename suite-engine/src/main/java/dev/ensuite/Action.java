package dev.ensuite;

/** A piece of work that may throw anything. */
@FunctionalInterface
public interface Action {
  /** Does the work. */
  void run() throws Exception;
}
