package dev.ensuite.helpers.kit;

import dev.ensuite.Body;
import dev.ensuite.Ensuite;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import java.util.List;
import java.util.stream.Stream;

/** The failures of bodies that are meant to fail. */
public final class Dry {
  private Dry() {}

  public static List<String> failures(Body<TestScope> body) {
    return messages(Ensuite.dryRun(body));
  }

  public static List<String> groupFailures(Body<TestGroup> body) {
    return messages(Ensuite.dryRunGroup(body));
  }

  public static List<String> messages(TestStats stats) {
    return Stream.concat(
            stats.failures().stream().map(Throwable::getMessage),
            stats.subtests().stream().flatMap(each -> messages(each).stream()))
        .toList();
  }

  public static List<String> names(TestStats stats) {
    return stats.subtests().stream().map(TestStats::name).toList();
  }
}
