package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/** Groups, steps and parallel subtests. */
class SubtestsTest {
  @TestSuite
  static class Groups {
    void testReturns(TestGroup t) {
      Trace.add("passed " + t.run("passes", s -> {}));
      Trace.add("skipped " + t.run("skips", s -> s.skip("no")));
      Trace.add("nested " + t.group("nested", g -> g.run("fails", s -> s.error("wrong"))));
      t.parallel("good", s -> {});
      Trace.add("join " + t.join());
      t.parallel("bad", s -> s.error("wrong"));
      Trace.add("join " + t.join());
    }

    void testThrows(TestGroup t) {
      t.parallel("waiting", s -> Trace.add("must not run"));
      t.parallelGroup("waiting group", g -> Trace.add("must not run"));
      throw new IllegalStateException("body");
    }

    void testEmpty(TestGroup t) {}

    void testSkips(TestGroup t) {
      throw t.skip("not today");
    }

    void testSteps(TestGroup t) {
      t.step("one", s -> assertThat(s.isStep()).isTrue());
      t.step("two", s -> s.error("wrong"));
      Trace.add("step " + t.step("three", s -> Trace.add("must not run")));
      t.run("independent", s -> assertThat(s.isStep()).isFalse());
    }
  }

  @Spec
  void failuresAndSkipsGoOnLeaves() {
    Recording run = Launch.run(Groups.class);
    assertThat(run.outcomes())
        .map(line -> line.substring("Groups/test".length()))
        .containsExactly(
            "Empty/(group) FAILED",
            "Returns/passes PASSED",
            "Returns/skips SKIPPED",
            "Returns/nested/fails FAILED",
            "Returns/good PASSED",
            "Returns/bad FAILED",
            "Skips/(group) SKIPPED",
            "Steps/one PASSED",
            "Steps/two FAILED",
            "Steps/three SKIPPED",
            "Steps/independent PASSED",
            "Throws/waiting SKIPPED",
            "Throws/waiting group/(group) SKIPPED",
            "Throws/(group) FAILED");
    assertThat(Trace.lines())
        .containsExactly(
            "passed true", "skipped true", "nested false", "join true", "join false", "step false");
    assertThat(run.failure("testEmpty/(group)")).hasMessageContaining("started no subtest");
  }

  @Spec
  void siblingNamesAndPathsAreUnique() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t ->
                List.of("a", "a", "a#01", "a", "", " ", "(group)", "b/c")
                    .forEach(name -> t.run(name, s -> {})));
    assertThat(stats.subtests())
        .extracting(TestStats::name)
        .containsExactly("a", "a#01", "a#01#01", "a#02", "\"\"", "\" \"", "(group)#01", "b/c");
    assertThat(stats.subtests().get(7).path()).endsWith("/b\\/c");
  }

  @Spec
  void onlyAGroupsOwnBodyStartsItsSubtests() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              t.run("inside", s -> catchThrowable(() -> t.run("x", never -> {})));
              t.parallel("inside parallel", s -> t.join());
              catchThrowable(
                  () -> CompletableFuture.runAsync(() -> t.parallel("x", never -> {})).get());
              t.cleanup(() -> t.step("x", never -> {}));
            });
    assertThat(stats.subtests())
        .hasSize(2)
        .allSatisfy(
            s ->
                assertThat(s.failures())
                    .singleElement()
                    .asString()
                    .contains("Only a group's own body"));
    assertThat(stats.failures())
        .extracting(failure -> failure.getMessage().split(" ")[0])
        .containsExactly("parallel()", "step()");
  }

  @Spec
  void parallelSubtestsStartFromWhatTheBodyLeftAndOverlap() {
    AtomicInteger state = new AtomicInteger();
    CountDownLatch together = new CountDownLatch(3);
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              for (int i = 0; i < 3; i++) {
                t.parallel(
                    "p",
                    s -> {
                      assertThat(state).hasValue(3);
                      assertThat(List.of(s.isParallel(), s.runsAlone(), t.runsAlone()))
                          .containsExactly(true, false, true);
                      Trace.meet(together);
                    });
                state.incrementAndGet();
              }
            });
    assertThat(stats.outcome()).isEqualTo(Outcome.PASSED);
  }

  @Spec
  void aSubtestLeavesNothingOnItsThread() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              ClassLoader loader = Thread.currentThread().getContextClassLoader();
              t.run(
                  "untidy",
                  s -> {
                    Thread.currentThread().interrupt();
                    Thread.currentThread().setContextClassLoader(null);
                  });
              assertThat(Thread.interrupted()).isFalse();
              assertThat(Thread.currentThread().getContextClassLoader()).isSameAs(loader);
              assertThat(Context.current()).isSameAs(t.context());
            });
    assertThat(stats.failures()).isEmpty();
  }

  private static void recurse(TestGroup t, AtomicInteger depth) {
    t.group(
        "level " + (depth.get() + 1),
        g -> {
          depth.incrementAndGet();
          recurse(g, depth);
        });
  }

  @Spec
  void nestingStopsAtOneHundred() {
    AtomicInteger depth = new AtomicInteger();
    TestStats at = Ensuite.dryRunGroup(t -> recurse(t, depth));
    while (!at.subtests().isEmpty()) {
      at = at.subtests().get(0);
    }
    assertThat(depth).hasValue(100);
    assertThat(at.failures().get(0))
        .hasMessageContaining("'level 101' would be nested more than 100 deep");
  }
}
