package dev.ensuite.helpers.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Body;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.expect.Checks;
import dev.ensuite.helpers.kit.Dry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

class GeneratorsTest {
  record Named(String name, int size) {}

  record Unnamed(int[] sizes, Runnable action, String mail) {}

  @Test
  void casesHaveNamesThatLastFromRunToRun() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              Cases.of(
                      Arrays.asList(
                          new Named("small", 1),
                          new Unnamed(new int[] {1, 2}, () -> {}, "a@beef.example"),
                          new Object(),
                          null))
                  .run(t, (s, value) -> s.check(() -> !s.isParallel()));
              Cases.of(Map.of("key", 1)).parallel().run(t, (s, value) -> s.check(s::isParallel));
              Cases.of(List.of(5))
                  .named(n -> "n=" + n)
                  .run(t, (s, value) -> s.error("got %d", value));
            });
    assertThat(Dry.names(stats))
        .containsExactly(
            "small",
            "Unnamed[sizes=[1, 2], action=lambda, mail=a@beef.example]",
            "Object",
            "null",
            "key",
            "n=5");
    assertThat(Dry.messages(stats)).containsExactly("got 5");
  }

  @Test
  void tooManyCasesAreRefusedBeforeAnyRuns() {
    Iterable<Integer> endless = () -> Stream.iterate(0, i -> i + 1).iterator();
    Workflow<String, String> wide = Workflow.of(s -> "", s -> "");
    for (int i = 0; i < 80; i++) {
      wide = wide.step("a").alternative("b");
    }
    for (Body<TestGroup> body :
        List.<Body<TestGroup>>of(t -> Cases.of(endless).run(t, (s, i) -> {}), wide::run)) {
      TestStats stats = Ensuite.dryRunGroup(body);
      assertThat(stats.subtests()).isEmpty();
      assertThat(Dry.messages(stats))
          .singleElement()
          .asString()
          .contains(stats.path(), "more than 100000 cases");
    }
    assertThat(Dry.groupFailures(t -> Cases.of(List.of()).run(t, (s, v) -> {})))
        .singleElement()
        .asString()
        .contains("has no case");
  }

  @Test
  void aFunctionTableJudgesEachRow() {
    FunctionTable.Results results =
        FunctionTable.<String, Integer>of(text -> text.isEmpty() ? null : Integer.valueOf(text))
            .given("1")
            .returns(1)
            .given("")
            .returns(null)
            .labelled("empty")
            .given("x")
            .fails(IllegalArgumentException.class, "\"x\"")
            .given("2")
            .avoids(1)
            .avoids(2)
            .given("3")
            .passes(Checks.on(Integer.class).passes("even", n -> n % 2 == 0))
            .given("4")
            .fails(NumberFormatException.class)
            .given("y")
            .fails(IOException.class)
            .given("z")
            .fails(NumberFormatException.class, "other")
            .given("w")
            .returns(null)
            .parallel()
            .dryRun();
    assertThat(List.of(results.passed(), results.failed())).containsExactly(3, 6);
    assertThat(results.get("empty")).isSameAs(results.get(1));
    assertThat(Dry.messages(results.get("4")))
        .containsExactly("Expected java.lang.NumberFormatException, but it returned 4");
    assertThatThrownBy(() -> FunctionTable.of(x -> x).given(1).dryRun())
        .hasMessageContaining("'1' must expect");
    assertThatThrownBy(() -> FunctionTable.of(x -> x).returns(1))
        .hasMessageContaining("before any row");
  }

  @Test
  void alternativesMultiplyAndSharedCasesRunOnce() {
    List<String> seen = new ArrayList<>();
    Workflow<StringBuilder, Object> flow = Workflow.of(s -> new StringBuilder(), s -> new Object());
    for (String name : "a b1 b2 c1 c2 c3".split(" ")) {
      flow =
          (name.matches(".1?") ? flow.step(name) : flow.alternative(name))
              .check((s, log, state) -> seen.add(log.toString()))
              .once((s, log, state) -> log.append("!").append(name))
              .lasting((s, log, state) -> log.append(name));
    }
    assertThat(Dry.names(Ensuite.dryRunGroup(flow::run)))
        .containsExactly(
            "a", "b1", "b2", "b1 > c1", "b1 > c2", "b1 > c3", "b2 > c1", "b2 > c2", "b2 > c3");
    assertThat(seen)
        .hasSize(9)
        .startsWith("a!a", "ab1!b1", "ab2!b2", "ab1c1!c1")
        .endsWith("ab2c3!c3");
    assertThatThrownBy(() -> Workflow.of(s -> 1, s -> 1).alternative("x"))
        .hasMessageContaining("'x' comes before any step");
  }
}
