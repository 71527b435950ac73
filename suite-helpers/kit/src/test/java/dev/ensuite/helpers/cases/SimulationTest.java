package dev.ensuite.helpers.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.Ensuite;
import dev.ensuite.Outcome;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.cases.Simulation.Trait;
import dev.ensuite.helpers.kit.Dry;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

class SimulationTest {
  static final Simulation.Scenario TWO =
      sim -> {
        try (var a = sim.open("a");
            var b = sim.open("b")) {
          sim.step("work");
        }
      };

  static List<String> problems(Simulation.Scenario scenario) {
    return Dry.groupFailures(t -> Simulation.explore(t, scenario));
  }

  static void caught(String message, Simulation.Scenario scenario) {
    assertThat(problems(scenario)).anyMatch(problem -> problem.contains(message), message);
  }

  @Test
  void twoResourcesRoundAStepMake35PathsThatPass() {
    for (Simulation.Options options :
        List.of(Simulation.options(), Simulation.options().parallel())) {
      TestStats stats = Ensuite.dryRunGroup(t -> Simulation.explore(t, options, TWO));
      assertThat(stats.outcome()).isEqualTo(Outcome.PASSED);
      assertThat(Dry.names(stats))
          .hasSize(35)
          .noneMatch(name -> name.contains("#"))
          .contains("no faults", "work: IOException, close b: unchecked, close a: IOException");
    }
  }

  static class One {
    @Test
    void paths(TestGroup t) {
      Simulation.explore(t, TWO);
    }
  }

  @Test
  void onePathRerunsAlone() {
    String path = "open b: unchecked, close a: IOException";
    RunStats run = Ensuite.run(Map.of("ensuite.run", "*/paths/" + path), One.class);
    assertThat(run.passed()).isTrue();
    assertThat(Dry.names(run.suites().get(0).tests().get(0))).containsExactly(path);
  }

  @Test
  void mistakesWithResourcesAreCaught() {
    caught(
        "'a' was leaked",
        sim -> {
          var a = sim.open("a");
          sim.step("work");
          a.close();
        });
    caught(
        "'a' was closed twice",
        sim -> {
          try (var a = sim.open("a")) {
            a.close();
          }
        });
    caught(
        "'a' was closed out of order",
        sim -> {
          var a = sim.open("a");
          try (var b = sim.open("b")) {
            a.close();
          }
        });
    caught(
        "Abort it with the cause",
        sim -> {
          try (var w = sim.open("w", Trait.MUST_ABORT)) {
            sim.step("write");
          }
        });
    caught(
        "not with the cause",
        sim -> {
          try (var w = sim.open("w", Trait.MUST_ABORT)) {
            Throwable fault = catchThrowable(() -> sim.step("write"));
            if (fault != null) {
              w.abort(new IOException("other"));
            }
          }
        });
  }

  @Test
  void mistakesWithFaultsAreCaught() {
    caught("work was swallowed", sim -> catchThrowable(() -> sim.step("work")));
    caught(
        "work was replaced",
        sim -> {
          var a = sim.open("a");
          try {
            sim.step("work");
          } finally {
            a.close();
          }
        });
    caught(
        "own",
        sim -> {
          throw new IllegalStateException("own");
        });
    caught(
        "hidden",
        sim -> {
          try (Closeable checking =
              () -> assertThat(sim.scope().name()).as("hidden").isEqualTo("no faults")) {
            sim.step("work");
          }
        });
    AtomicInteger runs = new AtomicInteger();
    caught("not deterministic", sim -> sim.step("run " + runs.incrementAndGet()));
    caught(
        "it ended",
        sim -> sim.step("once", runs.getAndSet(0) == 0 ? Trait.CANNOT_FAIL : Trait.ANY_ORDER));
  }

  @Test
  void optionsChangeWhatIsAsked() {
    assertThat(
            Dry.names(
                Ensuite.dryRunGroup(
                    t -> Simulation.explore(t, sim -> sim.step("safe", Trait.CANNOT_FAIL)))))
        .containsExactly("no faults");
    assertThat(
            problems(
                sim -> {
                  try {
                    sim.step("cache", Trait.MAY_BE_IGNORED);
                  } catch (IOException e) {
                    sim.step("origin");
                  }
                }))
        .isEmpty();
    Simulation.Scenario checkedOnly =
        sim -> {
          var a = sim.open("a", Trait.CLOSE_CANNOT_FAIL);
          try {
            sim.step("work");
          } catch (IOException e) {
            a.close();
            throw new UncheckedIOException(e);
          }
          a.close();
        };
    caught("leaked", checkedOnly);
    assertThat(
            Dry.groupFailures(
                t -> Simulation.explore(t, Simulation.options().relaxed(), checkedOnly)))
        .isEmpty();
  }

  @Test
  void endlessAndHugeSimulationsAreRefused() {
    caught(
        "over 50 faults",
        sim -> {
          while (catchThrowable(() -> sim.wrap("r", Runnable.class, () -> {}).run()) != null) {
            Thread.onSpinWait();
          }
        });
    caught(
        "more than 100000",
        sim -> {
          while (true) {
            sim.step("again");
          }
        });
    assertThat(Dry.groupFailures(t -> Simulation.explore(t, Simulation.options().limit(34), TWO)))
        .singleElement()
        .asString()
        .contains("more than 34 cases");
  }

  interface Lines extends Closeable {
    default int size() {
      return 3;
    }
  }

  @Test
  void aWrappedTargetIsClosedOnEveryPath() {
    AtomicInteger closes = new AtomicInteger();
    TestStats stats =
        Ensuite.dryRunGroup(
            t ->
                Simulation.explore(
                    t,
                    sim -> {
                      try (Lines lines = sim.wrap("lines", Lines.class, closes::incrementAndGet)) {
                        assertThat(lines.size()).isEqualTo(3);
                      }
                    }));
    assertThat(Dry.messages(stats)).isEmpty();
    assertThat(Dry.names(stats))
        .hasSize(8)
        .contains("lines.size: unchecked")
        .doesNotContain("lines.size: IOException");
    assertThat(closes).hasValue(8);
  }
}
