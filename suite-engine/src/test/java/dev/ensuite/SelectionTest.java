package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectUniqueId;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.engine.CancellationToken;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.core.LauncherExecutionRequestBuilder;

/** Unique ids, {@code ensuite.run}, shuffling and stopping early. */
class SelectionTest {
  @TestSuite
  static class Table {
    static volatile List<String> names = List.of();

    void testNames(TestGroup t) {
      names.forEach(name -> t.group(name, g -> g.run(name, s -> {})));
    }
  }

  @Spec
  void anySubtestRerunsAloneByIdOrPathWhereverItHasMoved() {
    Random random = new Random(20261221);
    String[] pieces = {
      "a",
      "a",
      " ",
      "/",
      "\\",
      "*",
      "[",
      "]",
      ":",
      "%",
      "+",
      "#01",
      "\n",
      "\0",
      "é",
      "\uD83D\uDE00",
      "'",
      "\"",
      "${x}",
      "\\u0041",
      ","
    };
    Set<String> distinct = new LinkedHashSet<>();
    while (distinct.size() < 120) {
      distinct.add(
          random
              .ints(random.nextInt(4), 0, pieces.length)
              .mapToObj(i -> pieces[i])
              .collect(Collectors.joining()));
    }
    Table.names = new ArrayList<>(distinct);
    Recording all = Launch.run(Table.class).assertPassed();
    assertThat(all.outcomes()).hasSize(120).doesNotHaveDuplicates();
    Collections.shuffle(Table.names, random);
    for (Recording.Node node : all.nodes) {
      assertThat(Launch.selecting(selectUniqueId(node.id().getUniqueId())).run().outcomes())
          .containsExactly(node.path() + " PASSED");
      assertThat(
              Launch.of(Table.class).with("run", node.path().replace("*", "\\*")).run().outcomes())
          .containsExactly(node.path() + " PASSED");
    }
  }

  @TestSuite
  static class Shop {
    void testPays(TestGroup t) {
      for (String currency : List.of("EUR", "USD")) {
        t.group(
            currency,
            g ->
                List.of("card", "cash " + currency)
                    .forEach(way -> assertThat(g.run(way, s -> {})).isTrue()));
      }
    }

    void testPlain() {}

    void testSteps(TestGroup t) {
      t.step("one", s -> {});
      t.run("aside", s -> {});
      t.step("two", s -> {});
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Shop/testPlain | testPlain",
        "dev.ensuite.SelectionTest$Shop/*Plain | testPlain",
        "S*p/testPays/USD | testPays/USD/card,testPays/USD/cash USD",
        "*/testPays/*/card | testPays/EUR/card,testPays/USD/card",
        "Shop/testPays/*/cash U* | testPays/USD/cash USD",
        "Shop/testSteps/one | testSteps/one,testSteps/two",
        "Shop/testSteps/aside | testSteps/one,testSteps/aside,testSteps/two"
      })
  void aPatternPicksLevelByLevel(String pattern, String expected) {
    assertThat(Launch.of(Shop.class).with("run", pattern).run().assertPassed().nodes)
        .extracting(node -> node.path().substring("Shop/".length()))
        .containsExactly(expected.split(","));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Shop/testPays/GBP | testPays/(group) | no subtest 'GBP', which was selected. Subtests met:"
            + " [EUR, USD]",
        "Shop/testPays/EUR/cheque | testPays/(group) | [EUR, EUR/card, EUR/cash EUR, USD]",
        "Shop/testPlain/x | testPlain | no subtest 'x'",
        "Shop/testPais | (suite) | Its tests: [testPays, testPlain, testSteps]"
      })
  void anExactSelectionThatMeetsNothingFails(String pattern, String leaf, String message) {
    assertThat(Launch.of(Shop.class).with("run", pattern).run().failure(leaf))
        .hasMessageContaining(message);
  }

  @Spec
  void aStaleIdFails() {
    String suite = "[engine:junit5-ensuite]/[class:" + Shop.class.getName() + "]";
    assertThat(
            Launch.selecting(
                    selectUniqueId(
                        suite + "/[method:testPays(dev.ensuite.TestGroup)]/[dynamic-test:GBP]"))
                .run()
                .failure("(group)"))
        .hasMessageContaining("[EUR, USD]");
    assertThat(
            Launch.selecting(selectUniqueId(suite + "/[method:testGone()]"))
                .run()
                .failure("(suite)"))
        .hasMessageContaining("no test 'testGone()'");
  }

  @Spec
  void aPatternThatMatchesNoSuiteWarns() {
    Recording run =
        Recording.of(
            listener -> {
              try (LauncherSession session = Launch.openSession()) {
                session
                    .getLauncher()
                    .execute(Launch.of(Shop.class).with("run", "Shoppe").request(), listener);
              }
            });
    assertThat(run.console()).contains("ensuite.run=Shoppe matches no test");
  }

  @Spec
  void aSeedRepeatsItsOrder() {
    Table.names = List.of("x");
    Recording first = Launch.of(Shop.class, Table.class).with("shuffle", "on").run();
    String seed = first.console().replaceAll("(?s).*-Densuite.shuffle=(\\d+).*", "$1");
    assertThat(Launch.of(Table.class, Shop.class).with("shuffle", seed).run().outcomes())
        .isEqualTo(first.outcomes());
    assertThat(
            IntStream.range(0, 60)
                .mapToObj(
                    i -> Launch.of(Shop.class, Table.class).with("shuffle", i).run().outcomes())
                .distinct())
        .hasSizeGreaterThan(8);
  }

  @TestSuite
  static class Stops {
    static volatile Body<TestScope> trigger;

    void testA(TestGroup t) {
      t.cleanup(() -> Trace.add("torn down"));
      t.run("first", trigger);
      t.run("second", s -> {});
    }

    void testB() {}
  }

  @Spec
  void failFastSkipsTheRest() {
    Stops.trigger = s -> s.error("wrong");
    Recording run = Launch.of(Stops.class, SharedTest.First.class).with("failfast", true).run();
    assertThat(run.outcomes())
        .containsExactly(
            "Stops/testA/first FAILED",
            "Stops/testA/second SKIPPED",
            "Stops/testB SKIPPED",
            "First/one SKIPPED");
    assertThat(Trace.lines()).containsExactly("torn down");
  }

  @Spec
  void cancellationSkipsTheRest() {
    CancellationToken token = CancellationToken.create();
    Stops.trigger = s -> token.cancel();
    Recording run =
        Recording.of(
            listener -> {
              try (LauncherSession session = Launch.openSession()) {
                session
                    .getLauncher()
                    .execute(
                        LauncherExecutionRequestBuilder.request(Launch.of(Stops.class).request())
                            .listeners(listener)
                            .cancellationToken(token)
                            .build());
              }
            });
    assertThat(run.outcomes())
        .containsExactly(
            "Stops/testA/first PASSED", "Stops/testA/second SKIPPED", "Stops/testB SKIPPED");
  }

  @TestSuite
  static class Flaky {
    static final AtomicBoolean FIRST = new AtomicBoolean();

    void testGuarded(TestGroup t) {
      t.run("steady", s -> {});
      if (t.run("flaky", s -> s.check(() -> !FIRST.getAndSet(false)))) {
        t.run("held back", s -> s.error("broken"));
      }
    }
  }

  @Spec
  void aRerunGivesWhatAFailureHeldBackItsTurn() {
    Flaky.FIRST.set(true);
    try (LauncherSession session = Launch.openSession()) {
      String id = Launch.of(Flaky.class).runIn(session).node("flaky").id().getUniqueId();
      assertThat(Launch.selecting(selectUniqueId(id)).runIn(session).outcomes())
          .containsExactly(
              "Flaky/testGuarded/flaky PASSED",
              "Flaky/testGuarded/held back FAILED",
              "Flaky/testGuarded CONTAINER FAILED");
    }
  }
}
