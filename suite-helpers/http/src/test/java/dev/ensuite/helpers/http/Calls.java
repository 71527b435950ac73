package dev.ensuite.helpers.http;

import dev.ensuite.TestStats;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** What the tests of this package share. */
final class Calls {
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private Calls() {}

  static HttpTarget to(MockServer server) {
    return HttpTarget.of(server.url(), server.client());
  }

  static String text(MockServer server, String path) throws Exception {
    return to(server).get(path).text();
  }

  /** Every failure in a tree of results, as its scope's name and its message. */
  static List<String> failures(TestStats stats) {
    return Stream.concat(
            stats.failures().stream().map(failure -> stats.name() + ": " + failure.getMessage()),
            stats.subtests().stream().flatMap(subtest -> failures(subtest).stream()))
        .toList();
  }
}
