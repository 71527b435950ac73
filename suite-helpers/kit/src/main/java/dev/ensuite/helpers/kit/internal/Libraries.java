package dev.ensuite.helpers.kit.internal;

/** The kit's optional dependencies. */
public final class Libraries {
  private Libraries() {}

  /** Fails with the artifact to add, where the JVM would only name a missing class. */
  public static void require(String className, String artifact, String feature) {
    try {
      Class.forName(className, false, Libraries.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(
          feature + " needs an optional library. Add " + artifact + " as a test dependency.");
    }
  }
}
