package dev.ensuite.helpers.kit.internal;

import java.util.Set;

/** Knows the unmet assumptions that the engine takes for skips. */
public final class Skips {
  // AssertJ throws whichever of these is on the class path.
  private static final Set<String> TYPES =
      Set.of(
          "org.opentest4j.TestAbortedException",
          "org.junit.internal.AssumptionViolatedException",
          "org.testng.SkipException");

  private Skips() {}

  public static void rethrowIfSkip(Throwable thrown) {
    for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
      if (TYPES.contains(type.getName())) {
        throw (RuntimeException) thrown;
      }
    }
  }
}
