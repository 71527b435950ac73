package dev.ensuite;

/** A question that may throw anything. */
@FunctionalInterface
public interface Condition {
  /** Returns whether the condition holds now. */
  boolean holds() throws Exception;
}
