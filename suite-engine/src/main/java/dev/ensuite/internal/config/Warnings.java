package dev.ensuite.internal.config;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Prints each warning once in a JVM, however often a tool repeats discovery. */
public final class Warnings {
  private static final Set<String> PRINTED = ConcurrentHashMap.newKeySet();

  private Warnings() {}

  public static void once(String message) {
    if (PRINTED.add(message)) {
      System.err.println("Ensuite warning: " + message);
    }
  }
}
