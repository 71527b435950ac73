package dev.ensuite.helpers.services.internal;

import java.util.Collection;
import java.util.stream.Collectors;

/** What users should know, though it fails nothing. */
public final class Warnings {
  private static final int NAMES = 5;

  private Warnings() {}

  public static void print(String sentence) {
    System.err.println("Ensuite warning: " + sentence);
  }

  /** Returns "the table a", or "the tables a, b and 3 more". */
  public static String naming(String kind, Collection<String> names) {
    return "the "
        + kind
        + (names.size() == 1 ? " " : "s ")
        + names.stream().limit(NAMES).collect(Collectors.joining(", "))
        + (names.size() > NAMES ? " and " + (names.size() - NAMES) + " more" : "");
  }
}
