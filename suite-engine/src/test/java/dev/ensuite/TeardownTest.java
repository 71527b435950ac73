package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.io.TempDir;

/** The stack, the order in which a scope ends, and stats. */
class TeardownTest {
  static class SetUpFails {
    Trace.Everything before = new Trace.Everything("before");
    Helper broken =
        new Trace.Lasting("broken") {
          @Override
          public Context beforeSuite(Context ctx, TestScope t) throws IOException {
            t.cleanup(() -> Trace.add("cleanup of broken"));
            throw new IOException("no disk");
          }
        };
    Trace.Everything later = new Trace.Everything("later");

    @Test
    void a() {}

    @Test
    void b(TestGroup t) {}
  }

  @Spec
  void aFailedSetUpFollowsTheRuleOfTryWithResources() {
    Recording run = Launch.run(SetUpFails.class);
    assertThat(Trace.lines())
        .containsExactly(
            "start before",
            "before stats [a=SKIPPED, b=SKIPPED]",
            "cleanup of broken",
            "stop before");
    assertThat(run.outcomes())
        .containsExactly(
            "SetUpFails/a SKIPPED", "SetUpFails/b/(group) SKIPPED", "SetUpFails/(suite) FAILED");
    assertThat(run.node("a").reason()).contains("no disk");
  }

  @Spec
  void firstAndLastCleanupsKeepTheirPlaceEvenIfOthersThrow() {
    Trace.clear();
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              t.cleanup(() -> t.cleanup(() -> Trace.add("registered in teardown")));
              t.cleanupLast(() -> Trace.add("last"));
              t.cleanupLast(() -> Trace.add("very last"));
              t.cleanupFirst(() -> Trace.add("first"));
              t.cleanupFirst(() -> Trace.add("second"));
              t.cleanup(() -> Trace.add("newest"));
              t.cleanup(() -> t.fatal("broken"));
            });
    assertThat(Trace.lines())
        .containsExactly(
            "first", "second", "newest", "registered in teardown", "last", "very last");
    assertThat(stats.failures()).singleElement().asString().contains("broken");
  }

  @Spec
  void aScopeEndsWithSubtestsThenTasksThenItsStack() {
    Trace.clear();
    CountDownLatch subtestRan = new CountDownLatch(1);
    Ensuite.dryRunGroup(
        t -> {
          t.cleanup(() -> Trace.add("older"));
          t.manage(
              () -> {
                Trace.add("newer");
                t.cleanup(() -> Trace.add("added in teardown"));
              });
          t.async(
              () -> {
                Trace.await(subtestRan);
                Thread.sleep(30);
                Trace.add("task");
              });
          t.parallel(
              "sub",
              s -> {
                Trace.add("subtest");
                subtestRan.countDown();
              });
          Trace.add("body");
        });
    assertThat(Trace.lines())
        .containsExactly("body", "subtest", "task", "newer", "added in teardown", "older");
  }

  @Spec
  void everyEntryRunsWithAClearFlagAndNoFailureIsLost() {
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              for (String name : List.of("third", "second")) {
                t.cleanup(
                    () -> {
                      Thread.sleep(1);
                      Thread.currentThread().interrupt();
                      throw new IOException(name);
                    });
              }
              Thread.currentThread().interrupt();
              throw new AssertionError("first");
            });
    assertThat(stats.failures())
        .extracting(Throwable::getMessage)
        .containsExactly("first", "second", "third");
  }

  @Spec
  void teardownSeesTheOutcomeAndTimesOfBodyAndSubtests() {
    AtomicReference<Duration> seen = new AtomicReference<>();
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              t.cleanup(
                  () -> {
                    assertThat(t.failed()).isTrue();
                    assertThat(t.stats().subtests())
                        .extracting(TestStats::outcome)
                        .containsExactly(Outcome.FAILED);
                    seen.set(t.stats().duration());
                    Thread.sleep(5);
                    assertThat(t.stats().duration())
                        .isEqualTo(seen.get())
                        .isGreaterThanOrEqualTo(t.stats().subtests().get(0).duration());
                  });
              t.parallel("sub", s -> s.error("wrong"));
            });
    assertThat(stats.failures()).isEmpty();
    assertThat(stats.outcome()).isEqualTo(Outcome.FAILED);
    assertThat(stats.duration())
        .isGreaterThan(seen.get())
        .isEqualTo(Duration.between(stats.start(), stats.end()));
  }

  static class Timed {
    Trace.Everything h = new Trace.Everything("h");
    BeforeTest slow =
        (ctx, t) -> {
          Thread.sleep(20);
          return ctx;
        };

    @Test
    void one() {}
  }

  @Spec
  void statsHaveTheTimeInEachHook() {
    SuiteStats suite = Ensuite.run(Timed.class).suites().get(0);
    assertThat(suite.hookTimes())
        .extracting(HookTime::hook)
        .containsExactly("beforeSuite", "handleStats", "afterSuite");
    List<HookTime> hooks = suite.tests().get(0).hookTimes();
    assertThat(hooks)
        .extracting(HookTime::helper)
        .containsExactly("Everything h", "lambda slow", "Everything h");
    assertThat(hooks.get(1).duration()).isGreaterThanOrEqualTo(Duration.ofMillis(19));
  }

  @Spec
  void aTaskThatWaitsForAFailedBodyIsInterrupted() {
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              t.async(() -> new CountDownLatch(1).await());
              throw new IOException("before the signal");
            });
    assertThat(stats.failures()).singleElement().isInstanceOf(IOException.class);
  }

  @Spec
  void tempDirTakesAnyNameRemovesReadOnlyContentAndFollowsNoLink(@TempDir Path outside)
      throws IOException {
    Path precious = Files.writeString(outside.resolve("precious"), "keep");
    List<Path> dirs = new ArrayList<>();
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              for (String name :
                  List.of("../../up", "", "nul\0:*?\uD83D\uDE00", "x".repeat(5000))) {
                t.run(
                    name,
                    s -> {
                      dirs.add(s.tempDir());
                      Path locked = Files.createDirectories(s.tempDir().resolve("locked"));
                      Files.writeString(locked.resolve("file"), "x").toFile().setReadOnly();
                      Files.createSymbolicLink(locked.resolve("link"), outside);
                      Files.setPosixFilePermissions(locked, Set.of());
                    });
              }
              t.run(
                  "swapped for a link",
                  s -> {
                    dirs.add(s.tempDir());
                    Files.delete(s.tempDir());
                    Files.createSymbolicLink(s.tempDir(), outside);
                  });
            });
    assertThat(stats.outcome()).as("%s", stats.subtests()).isEqualTo(Outcome.PASSED);
    assertThat(dirs)
        .hasSize(5)
        .doesNotHaveDuplicates()
        .noneMatch(dir -> Files.exists(dir, LinkOption.NOFOLLOW_LINKS));
    assertThat(precious).hasContent("keep");
  }

  @Spec
  void setPropertyRestoresAndIsRefusedBelowAnythingParallel() {
    String key = "teardown.test.colour";
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              t.setProperty(key, "red");
              t.run("serial", s -> s.setProperty(key, "green"));
              assertThat(System.getProperty(key)).isEqualTo("red");
              t.parallelGroup(
                  "parallel", g -> g.run("serial inside", s -> s.setProperty(key, "blue")));
            });
    assertThat(System.getProperty(key)).isNull();
    assertThat(stats.failures()).isEmpty();
    assertThat(stats.subtests().get(1).subtests().get(0).failures().get(0))
        .hasMessageContaining(key)
        .hasMessageContaining("exclusive");
  }
}
