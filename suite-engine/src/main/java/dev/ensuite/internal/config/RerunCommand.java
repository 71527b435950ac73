package dev.ensuite.internal.config;

/** The command line, for a POSIX shell, that runs one suite, test or subtest alone. */
public final class RerunCommand {
  private RerunCommand() {}

  public static String of(String className, String scopePath) {
    String name = className.substring(className.lastIndexOf('.') + 1);
    boolean failsafe =
        name.endsWith("IT") || name.endsWith("ITCase") || name.matches("IT[A-Z].*(?<!Tests?)");
    // A star would be a wildcard, Maven expands ${...}, and its launcher may drop double quotes.
    String path = scopePath.replace("*", "\\*").replace("${", "$\\{").replace("\"", "\\u0022");
    return "mvn "
        + (failsafe ? "verify -Dit.test=" : "test -Dtest=")
        + quoted(name)
        + " -D"
        + Settings.RUN
        + "="
        + quoted(path);
  }

  private static String quoted(String word) {
    return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
