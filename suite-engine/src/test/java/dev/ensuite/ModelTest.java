package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.launcher.LauncherSession;
import org.opentest4j.MultipleFailuresError;

/**
 * Random helper graphs and subtest trees, with faults injected everywhere. {@code
 * -Dmodel.scenarios} sets how many run at each cap.
 */
class ModelTest {
  private static final int SCENARIOS = Integer.getInteger("model.scenarios", 700);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8})
  @Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theRulesHoldWhateverGoesWrong(int cap) {
    Set<String> kindsUsed = new HashSet<>();
    for (int i = 0; i < SCENARIOS; i++) {
      Scenario scenario = new Scenario(cap * 1_000_000L + i, cap);
      try {
        run(scenario);
      } catch (AssertionError e) {
        throw new AssertionError(
            "Seed " + scenario.seed + " at cap " + cap + ": " + e.getMessage(), e);
      }
      kindsUsed.addAll(scenario.kindsUsed);
    }
    for (String place :
        "beforeSuite beforeTest beforeSubtest body task cleanup afterSubtest afterTest handleStats afterSuite"
            .split(" ")) {
      assertThat(kindsUsed)
          .contains(
              "throw in " + place,
              "error in " + place,
              "skip in " + place,
              "fatal in " + place,
              "unreadable in " + place,
              "thread in " + place,
              "assumption in " + place);
    }
    assertThat(kindsUsed).contains("hang in body", "hang in beforeSubtest");
  }

  private static void run(Scenario scenario) {
    Scenario.current = scenario;
    SplittableRandom random = scenario.random("suites");
    Class<?>[] suites =
        random
            .ints(3, 0, ModelSuites.ALL.size())
            .mapToObj(ModelSuites.ALL::get)
            .distinct()
            .toArray(Class<?>[]::new);
    Launch launch =
        Launch.of(suites)
            .with("parallelism", scenario.cap)
            .with("parallel-suites", random.nextBoolean());
    List<Throwable> reported = new ArrayList<>();
    Recording recording =
        Recording.of(
            listener -> {
              LauncherSession session = Launch.openSession();
              session.getLauncher().execute(launch.request(), listener);
              Optional.ofNullable(catchThrowable(session::close))
                  .ifPresent(failure -> reported.add(failure.getCause()));
            });
    assertThat(scenario.violations).isEmpty();
    assertThat(recording.outcomes())
        .doesNotHaveDuplicates()
        .noneMatch(outcome -> outcome.endsWith("CONTAINER FAILED"));
    recording.nodes.stream()
        .filter(node -> node.outcome().equals("FAILED"))
        .forEach(node -> reported.add(node.cause()));
    checkFailures(scenario, reported);
    scenario.books.forEach(ModelTest::checkStack);
    scenario.statsSeen.forEach((suite, stats) -> checkStats(suite, stats, recording));
  }

  private static void checkFailures(Scenario scenario, List<Throwable> reported) {
    List<String> messages =
        reported.stream()
            .flatMap(
                failure ->
                    failure instanceof MultipleFailuresError all
                        ? all.getFailures().stream()
                        : Stream.of(failure))
            .filter(
                failure ->
                    !(failure instanceof TimeoutException
                        && failure.getMessage().contains("/timed")))
            .map(failure -> failure.getMessage().replaceFirst(".*Unreadable: ", ""))
            .toList();
    assertThat(messages)
        .as("failures, each once")
        .containsExactlyInAnyOrderElementsOf(scenario.injected);
  }

  private static void checkStack(String path, Scenario.Books books) {
    List<String> expected = new ArrayList<>(books.pushed);
    Collections.reverse(expected);
    // A helper without before-hooks gives no sign when its turn comes.
    assertThat(books.popped.stream().filter(entry -> !entry.contains("closer")).toList())
        .as("teardown of " + path)
        .isEqualTo(expected);
    assertThat(books.popped).as("teardown of " + path).doesNotHaveDuplicates();
    assertThat(books.threads.size()).as("threads of " + path).isLessThanOrEqualTo(1);
  }

  private static void checkStats(String suite, List<String> stats, Recording recording) {
    Map<String, Boolean> failedByTest = new TreeMap<>();
    for (Recording.Node node : recording.nodes) {
      String[] levels = node.path().split("/");
      if (levels[0].equals(suite) && !levels[1].equals("(suite)")) {
        failedByTest.merge(
            suite + "/" + levels[1], node.outcome().equals("FAILED"), Boolean::logicalOr);
      }
    }
    assertThat(
            stats.stream()
                .map(
                    line ->
                        line.replaceAll(" (PASSED|SKIPPED)", " false").replace("FAILED", "true")))
        .containsExactlyElementsOf(
            failedByTest.entrySet().stream()
                .map(test -> test.getKey() + " " + test.getValue())
                .toList());
  }
}
