package dev.ensuite.internal.config;

/** What has started this JVM's tests. */
public enum Tool {
  MAVEN,
  GRADLE,
  CONSOLE,
  /** An IDE, or a launcher of the user's own. */
  OTHER;

  /** Returns the running one. */
  public static Tool running() {
    if (System.getProperty("org.gradle.test.worker") != null) {
      return GRADLE;
    }
    if (System.getProperty("sun.java.command", "")
        .matches("(?s)(\\S+/)?dev.ensuite.Ensuite( .*)?")) {
      return CONSOLE;
    }
    return System.getProperty("surefire.test.class.path") == null ? OTHER : MAVEN;
  }
}
