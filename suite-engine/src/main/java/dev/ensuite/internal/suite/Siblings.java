package dev.ensuite.internal.suite;

import java.util.HashMap;
import java.util.Map;

/** Makes the names of one group's subtests unique. Not thread-safe. */
public final class Siblings {
  /** The name of the extra leaf that carries a group's own failure or skip. */
  public static final String GROUP_LEAF = "(group)";

  private final Map<String, Integer> repeats = new HashMap<>();

  public Siblings() {
    repeats.put(GROUP_LEAF, 0);
  }

  static String numbered(String name, int repeat) {
    return name + (repeat < 10 ? "#0" : "#") + repeat;
  }

  /** Returns what tools and the report call a test's run with this number, from 1. */
  public static String repetition(String name, int number) {
    return number == 1 ? name : name + " (run " + number + ")";
  }

  public boolean isEmpty() {
    return repeats.size() == 1;
  }

  public String unique(String wanted) {
    // The Platform refuses a name that either of these two tests finds blank.
    String base = wanted.isBlank() || wanted.trim().isEmpty() ? '"' + wanted + '"' : wanted;
    String name = base;
    while (repeats.putIfAbsent(name, 0) != null) {
      name = numbered(base, repeats.merge(base, 1, Integer::sum));
    }
    return name;
  }
}
