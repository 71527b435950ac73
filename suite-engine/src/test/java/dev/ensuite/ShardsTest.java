package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.report.Shards;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

class ShardsTest {
  @TempDir Path dir;

  static class A {
    @Test
    void passes() {}
  }

  static class B extends A {}

  static class C extends A {}

  static class D extends A {}

  private static void record(Path folder, String suite, long micros) throws IOException {
    Files.writeString(
        Files.createDirectories(folder).resolve(suite + ".json"),
        """
        {"format": "ensuite-report", "version": 1, "suite": "%s", "attempts": [{"run": "1", "start": "2026-01-01T00:00:00Z",
          "hooks": [], "scopes": [{"name": "S", "parent": -1, "outcome": "PASSED", "times": [0, 0, 0, %d]}]}]}
        """
            .formatted(suite, micros));
  }

  @Spec
  void eachSuiteIsInOneShardHoweverClassesAreBatched() throws IOException {
    record(dir, A.class.getName(), 900);
    record(dir, B.class.getName(), 800);
    record(dir, "gone.Test", 100);
    Class<?>[] all = {A.class, B.class, C.class, D.class};
    for (Object timings : List.of("", dir)) {
      List<String> ran = new ArrayList<>();
      for (String shard : List.of("1/3", "2/3", "3/3")) {
        List<String> together =
            Launch.of(all).with("shard", shard).with("timings", timings).run().outcomes();
        assertThat(
                Stream.of(all)
                    .flatMap(
                        one ->
                            Launch.of(one)
                                .with("shard", shard)
                                .with("timings", timings)
                                .run()
                                .outcomes()
                                .stream()))
            .containsExactlyElementsOf(together);
        ran.addAll(together);
      }
      assertThat(ran)
          .containsExactlyInAnyOrder(
              "A/passes PASSED", "B/passes PASSED", "C/passes PASSED", "D/passes PASSED");
    }
  }

  @Spec
  void skewedSuitesAreBalancedToWithinATenthOfTheBest() throws IOException {
    Random random = new Random(7);
    for (int sample = 0; sample < 12; sample++) {
      // The first is the worst case of longest-first alone, which gives 7 where 6 is possible.
      long[] times =
          sample == 0
              ? new long[] {3000, 3000, 2000, 2000, 2000}
              : random
                  .doubles(120)
                  .mapToLong(x -> (long) (1000 / Math.pow(x + 0.002, 0.8)))
                  .toArray();
      int count = 2 + sample;
      Path folder = dir.resolve("sample" + sample);
      for (int i = 0; i < times.length; i++) {
        record(folder, "S" + i, times[i]);
      }
      LongSummaryStatistics loads =
          IntStream.rangeClosed(1, count)
              .mapToObj(index -> Shards.of(new Settings.Shard(index, count, folder)))
              .mapToLong(
                  shard ->
                      IntStream.range(0, times.length)
                          .filter(i -> shard.includes("S" + i))
                          .mapToLong(i -> times[i])
                          .sum())
              .summaryStatistics();
      assertThat(loads.getSum()).isEqualTo(LongStream.of(times).sum());
      assertThat((double) loads.getMax())
          .isLessThan(1.1 * Math.max(loads.getAverage(), LongStream.of(times).max().orElseThrow()));
    }
  }

  @Spec
  void whatCouldLoseASuiteFailsThemAll() throws IOException {
    for (String bad : List.of("0/8", "9/8", "2", "a/b", "1/2/3", "/")) {
      assertThat(Launch.of(A.class).with("shard", bad).run().failure("(suite)"))
          .hasMessageContaining("such as 2/8");
    }
    Files.writeString(dir.resolve("broken.json"), "{");
    for (String shard : List.of("1/2", "2/2")) {
      Launch launch = Launch.of(A.class).with("shard", shard);
      assertThat(launch.with("timings", dir).run().failure("(suite)"))
          .hasMessageContaining("broken.json is damaged");
      assertThat(launch.with("timings", dir.resolve("missing")).run().failure("(suite)"))
          .hasMessageContaining("missing cannot be read");
      assertThat(
              launch
                  .with("report", dir.resolve("same"))
                  .with("timings", dir.resolve("same"))
                  .run()
                  .failure("(suite)"))
          .hasMessageContaining("Copy it first");
    }
  }

  @Spec
  void theConsoleAcceptsAnEmptyShardButNotAWrongName() throws Exception {
    for (String shard : List.of("1/2", "2/2")) {
      assertThat(
              Jvm.start(dir, "dev.ensuite.Ensuite", "-Densuite.shard=" + shard, A.class.getName())
                  .exitCode())
          .isZero();
    }
    assertThat(Jvm.start(dir, "dev.ensuite.Ensuite", "-Densuite.shard=1/2", "no.such").exitCode())
        .isEqualTo(2);
  }
}
