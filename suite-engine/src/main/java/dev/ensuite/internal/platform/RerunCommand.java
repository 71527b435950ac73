package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.suite.SuiteClass;
import org.junit.platform.engine.TestDescriptor;

/** The command line, for a POSIX shell, that runs one subtest alone. */
final class RerunCommand {
  private RerunCommand() {}

  static String of(SuiteClass suite, TestDescriptor subtest) {
    String name = suite.type().getName().substring(suite.type().getName().lastIndexOf('.') + 1);
    boolean failsafe =
        name.endsWith("IT") || name.endsWith("ITCase") || name.matches("IT[A-Z].*(?<!Tests?)");
    // A star would be a wildcard, Maven expands ${...}, and its launcher may drop double quotes.
    String path =
        (suite.name() + "/" + subtest.getLegacyReportingName())
            .replace("*", "\\*")
            .replace("${", "$\\{")
            .replace("\"", "\\u0022");
    return "Rerun: mvn "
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
