package example.benchmarks;

import dev.ensuite.Ensuite;
import dev.ensuite.Outcome;
import dev.ensuite.TestStats;
import example.benchmarks.engines.Engines;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs the benchmarks that the argument names, and prints a table for each. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] args) throws Exception {
    switch (args[0]) {
      case "helpers" -> helpers();
      case "http" -> exit(Ensuite.dryRunGroup(FreshPeer::compare));
      case "mariadb" -> exit(Ensuite.dryRunGroup(CleanMariaDb::compare));
      case "kafka" -> exit(Ensuite.dryRunGroup(CleanBroker::compare));
      case "mail" -> exit(Ensuite.dryRunGroup(CleanMail::compare));
      case "s3" -> exit(Ensuite.dryRunGroup(CleanBuckets::compare));
      case "database" -> ResetCost.fork();
      case "start" -> {
        ShortRun.compare();
        WarmStart.compare();
      }
      case "application" -> LiveServer.compare();
      case "spring" -> SpringSuites.compare();
      case "watch" -> Reruns.compare();
      case "contexts" -> FurtherContexts.compare();
      case "invariants" -> new Runner(new OptionsBuilder().build()).run();
      case "engines", "scale" -> Engines.main(args);
      default ->
          throw new IllegalArgumentException(
              "-Dbenchmark accepts helpers, http, database, mariadb, kafka, start, engines, scale,"
                  + " mail, s3, application, spring, watch, contexts or invariants.");
    }
  }

  private static void helpers() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              t.group("40 tables", g -> new CleanDatabase(40, 200).compare(g));
              t.group("400 tables", g -> new CleanDatabase(400, 200).compare(g));

              t.group("Redis", CleanRedis::compare);
            });
    exit(stats);
  }

  static void exit(TestStats stats) {
    printFailures(stats);
    System.exit(stats.outcome() == Outcome.PASSED ? 0 : 1);
  }

  private static void printFailures(TestStats stats) {
    stats.failures().forEach(failure -> failure.printStackTrace(System.err));
    stats.subtests().forEach(Benchmarks::printFailures);
  }
}
