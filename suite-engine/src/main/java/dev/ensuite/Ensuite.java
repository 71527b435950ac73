package dev.ensuite;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.console.ConsoleRunner;
import dev.ensuite.internal.console.MergeCommand;
import dev.ensuite.internal.run.DirectRun;
import dev.ensuite.internal.run.RunScope;
import dev.ensuite.internal.watch.Watcher;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Runs suites from code or from the console.
 *
 * <p>{@code run} and the dry runs are for testing helpers. Each is a run of its own with default
 * settings, blocks until its teardown is over, and returns failures instead of reporting them.
 * Configuration other than the engine's comes from the calling test, or from system properties.
 */
public final class Ensuite {
  private Ensuite() {}

  /**
   * Runs the suites.
   *
   * @throws IllegalArgumentException if a class is not a suite
   */
  public static RunStats run(Class<?>... suites) {
    return run(Map.of(), suites);
  }

  /** Like {@link #run(Class...)}, with settings such as {@code ensuite.parallelism}. */
  public static RunStats run(Map<String, String> settings, Class<?>... suites) {
    return DirectRun.suites(settings, List.of(suites));
  }

  /** Runs the body as a test. Failures of the run itself count as the test's. */
  public static TestStats dryRun(Body<TestScope> body) {
    return DirectRun.test(body);
  }

  /** Like {@link #dryRun}, for a body that starts subtests. */
  public static TestStats dryRunGroup(Body<TestGroup> body) {
    return DirectRun.group(body);
  }

  /**
   * The console runner. It takes class names, package names and {@code -Dkey=value} settings; with
   * no name it scans the folders on the class path. It prints the tree as it goes, and exits with 0
   * if all passed, 1 after a failure, and 2 if it found no test or was given a bad argument.
   *
   * <p>With {@code --watch} it runs the tests of every engine, and again whenever a folder on the
   * class path changes.
   *
   * <p>With {@code --merge-reports TARGET FOLDER...} it makes one report of several, and exits with
   * 2 if a file or folder cannot be read.
   */
  public static void main(String[] args) {
    if (args.length > 0 && args[0].equals("--merge-reports")) {
      System.exit(MergeCommand.run(List.of(args).subList(1, args.length)));
    }
    if (List.of(args).contains("--watch")) {
      System.exit(Watcher.run(List.of(args)));
    }
    ConsoleRunner.runAndExit(List.of(args));
  }

  /**
   * Returns a scope outside any run, for a server that outlives tests. It never ends, so open
   * scopes in it with {@link TestScope#openScope} and close those.
   *
   * @param settings answers {@link TestScope#config}
   */
  public static TestScope lastingScope(Function<String, Optional<String>> settings) {
    return RunScope.detached(Settings.of(Map.of(), settings));
  }
}
