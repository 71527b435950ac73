package example.shop;

import dev.ensuite.Context;
import dev.ensuite.SuiteStats;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.WithStats;
import java.util.Comparator;

/** A helper that is handed the suite's stats. */
class Slowest implements WithStats {
  @Override
  public void handleStats(Context ctx, TestScope t, SuiteStats stats) {
    stats.tests().stream()
        .max(Comparator.comparing(TestStats::duration))
        .ifPresent(
            test ->
                System.out.printf("Slowest: %s, %d ms%n", test.path(), test.duration().toMillis()));
  }
}
