package dev.ensuite.helpers.services;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Body;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Shared;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

class IsolatedTest {
  static class Seeding implements BeforeSuite {
    @Shared Counter counter;
    @Shared Application application;

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      counter.value.incrementAndGet();
      return ctx;
    }

    @Test
    void seesTheApplicationsStartAndItsOwnSeed() {
      assertThat(counter.value).hasValue(11);
    }
  }

  static class SeedingToo extends Seeding {}

  static class Application implements BeforeSuite {
    Counter counter;

    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      counter.value.set(10);
      return ctx;
    }
  }

  @Test
  void whatASuiteSeedsInASharedServiceIsGoneForTheNext() {
    RunStats stats = Ensuite.run(Seeding.class, SeedingToo.class);
    assertThat(stats.passed()).as(stats.toString()).isTrue();
  }

  private static List<String> failures(TestStats stats) {
    return Stream.concat(
            stats.failures().stream().map(failure -> stats.name() + ": " + failure.getMessage()),
            stats.subtests().stream().flatMap(subtest -> failures(subtest).stream()))
        .toList();
  }

  /** Grows a random tree in which each scope checks the value against a plain variable. */
  private static int grow(
      TestGroup t, Isolated<Counter> counters, int inherited, long seed, int depth) {
    Random random = new Random(seed);
    AtomicInteger expected = new AtomicInteger(inherited);
    for (int left = 1 + random.nextInt(4); left > 0; left--) {
      if (random.nextBoolean()) {
        t.join();
        assertThat(counters.get(t).value.getAndAdd(7)).isEqualTo(expected.getAndAdd(7));
      }
      long next = random.nextLong();
      Body<TestScope> leaf =
          s -> assertThat(counters.get(s).value.getAndIncrement()).isEqualTo(expected.get());
      Body<TestGroup> group = g -> grow(g, counters, expected.get(), next, depth + 1);
      switch (random.nextInt(depth < 3 ? 5 : 3)) {
        case 0 -> t.run("serial", leaf);
        case 1 -> t.parallel("parallel", leaf);
        case 2 -> {
          t.step("step", leaf);
          expected.incrementAndGet();
        }
        case 3 -> t.group("group", group);
        default -> t.parallelGroup("parallel group", group);
      }
    }
    return expected.get();
  }

  @Test
  void theRuleHoldsInRandomTreesAndCopiesArePooledAndStopped() {
    List<Counter> made = new CopyOnWriteArrayList<>();
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              Isolated<Counter> counters =
                  t.use(
                      Isolated.of(
                          () -> {
                            Counter counter = new Counter();
                            made.add(counter);
                            return counter;
                          }));
              new Random(4)
                  .longs(300)
                  .forEach(seed -> t.parallelGroup("tree", g -> grow(g, counters, 0, seed, 0)));
            });
    assertThat(failures(stats)).isEmpty();
    assertThat(made).hasSizeBetween(2, 150).noneMatch(counter -> counter.running.get());
  }

  @Test
  void aFailedRestoreFailsTheOwnerAndIsNotHandedOn() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              Isolated<Counter> counters = t.use(Isolated.of(Counter::new));
              Body<TestScope> isClean = s -> assertThat(counters.get(s).value).hasValue(0);
              t.run("jams in place", s -> counters.get(s).value.set(-1));
              t.run("next", isClean);
              t.parallel("jams a copy", s -> counters.get(s).value.set(-1));
              t.join();
              t.parallel("next copy", isClean);
            });
    assertThat(failures(stats))
        .satisfiesExactly(
            failure ->
                assertThat(failure).startsWith("jams in place: Cannot restore").endsWith("jammed"),
            failure -> assertThat(failure).isEqualTo("jams a copy: jammed"));
  }

  @Test
  void sharingByAccidentFails() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              Isolated<Counter> counters = t.use(Isolated.of(Counter::new));
              Counter parents = counters.get(t);
              t.run(
                  "serial may ask with t",
                  s -> assertThat(counters.get(t)).isSameAs(counters.get(s)));
              t.parallelGroup(
                  "parallel", g -> g.run("asks", s -> catchThrowable(() -> counters.get(t))));
              t.parallel("writes", s -> parents.value.set(1));
            });
    assertThat(failures(stats))
        .satisfiesExactly(
            failure -> assertThat(failure).startsWith("body: Something changed"),
            failure -> assertThat(failure).startsWith("asks:").contains("that is s, not t"));
  }

  @Test
  void aScopeWithoutTheHelperOrPastItsEndIsRefused(TestGroup t) {
    Isolated<Counter> counters = Isolated.of(Counter::new);
    assertThatThrownBy(() -> counters.get(t)).hasMessageContaining("Make it a field of the suite");
    t.use(counters);
    AtomicReference<TestScope> ended = new AtomicReference<>();
    t.run("ends", ended::set);
    assertThatThrownBy(() -> counters.get(ended.get()))
        .hasMessageContaining("after its state was given up");
  }

  @Test
  void aPlainFieldIsRestoredInPlaceAndCannotBeCopied() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              Counter counter = t.use(new Counter());
              counter.value.set(5);
              t.run("serial", s -> counter.value.set(6));
              assertThat(counter.value).hasValue(5);
              t.parallel("parallel", s -> {});
            });
    assertThat(failures(stats))
        .singleElement()
        .asString()
        .startsWith("parallel:")
        .contains("Isolated.of(Counter::new)");
  }
}
