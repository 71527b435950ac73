package dev.ensuite.helpers.expect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.Outcome;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.helpers.kit.Dry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.mockito.Mockito;
import org.opentest4j.AssertionFailedError;

class ExpectTest {
  static final Duration SHORT = Duration.ofMillis(40);

  static class Hurried {
    @Test(timeout = "400ms")
    void eventually(TestScope t) {
      Expect.eventually(t, Duration.ofMinutes(1), () -> assertThat("a").isEqualTo("b"));
    }

    @Test(timeout = "400ms")
    void never(TestScope t) {
      Expect.never(t, Duration.ofMinutes(1), () -> false);
    }
  }

  @Test
  void softAssertionsFailTheirScopeFromAnyThreadAndGoOn() {
    List<String> failures =
        Dry.failures(
            t -> {
              var soft = Expect.softly(t);
              soft.assertThat("tea").startsWith("x").endsWith("y");
              soft.assertThat(1).isOne();
              t.async(() -> soft.assertThat(List.of(1)).first().isEqualTo(2));
            });
    assertThat(failures).hasSize(3);
    assertThat(failures.get(1)).contains("to end with");
  }

  @Test
  void jsonIsComparedByMeaningAndReadStrictly() {
    Expect.sameJson("{\"a\": 1.0, \"b\": [null]}", "{\"b\":[null],\"a\":1}");
    assertThatThrownBy(() -> Expect.sameJson("{\"a\": {\"b\": 1}}", "{\"a\": {\"b\": 2}}"))
        .hasMessageContaining("a.b")
        .isInstanceOfSatisfying(
            AssertionFailedError.class,
            e -> assertThat(e.getActual().getStringRepresentation()).contains("2"));
    String[][] different = {
      {"0.10000000000000000001", "0.1"},
      {"\"1\"", "1"},
      {"1", "\"1\""},
      {"{}", "{\"a\":null}"},
      {"[1,2]", "[2,1]"},
      {"{}", "{} x"},
      {"{\"a\":1}", "{a:1}"},
      {"{\"a\":1}", "{\"a\":2,\"a\":1}"},
      {"null", ""},
      {"null", "{}"}
    };
    for (String[] pair : different) {
      assertThatThrownBy(() -> Expect.sameJson(pair[0], pair[1]), "%s against %s", (Object[]) pair)
          .isInstanceOf(AssertionError.class);
    }
  }

  @Test
  void yamlIsComparedByMeaning() {
    Expect.sameYaml("a: &x {k: 1}\nb: {<<: *x, n: no}", "b: {n: 'no', k: 1.0}\na:\n  k: 0x1");
    String[][] different = {
      {"a: no", "a: false"},
      {"a: '1'", "a: 1"},
      {"a: !!str 1", "a: 1"},
      {"a: 1\n---\nb: 1", "a: 1"},
      {"a: !Ref x", "a: x"},
      {"a: 1", "a: 2\na: 1"},
      {"a: 1", "a: &x [*x]"}
    };
    for (String[] pair : different) {
      assertThatThrownBy(() -> Expect.sameYaml(pair[0], pair[1]), "%s against %s", (Object[]) pair)
          .isInstanceOf(AssertionError.class)
          .hasMessageContaining("YAML");
    }
  }

  @Test
  void eventuallyRetriesWithTheContextAndReportsTheLastFailure(TestScope t) {
    AtomicInteger tries = new AtomicInteger();
    CompletableFuture.runAsync(
            () ->
                Expect.eventually(
                    t, () -> Context.current() != null && tries.incrementAndGet() == 3))
        .join();
    assertThat(tries).hasValue(3);
    Throwable failure =
        catchThrowable(
            () -> Expect.eventually(t, SHORT, () -> assertThat(tries.incrementAndGet()).isZero()));
    assertThat(failure.getCause()).hasMessageContaining("but was: " + tries.get());
  }

  @Test
  void aConditionThatBlocksIsCutOff(TestScope t) {
    assertThatThrownBy(() -> Expect.eventually(t, SHORT, () -> new CountDownLatch(1).await()))
        .hasMessageContaining("still running");
    assertThat(Thread.interrupted()).isFalse();
    assertThatThrownBy(
            () ->
                Expect.eventually(
                    t,
                    SHORT,
                    () -> {
                      catchThrowable(() -> new CountDownLatch(1).await());
                      return true;
                    }))
        .hasMessageContaining("still running");
  }

  @Test
  void aSkipOrAFatalEndsTheWait() {
    AtomicInteger tries = new AtomicInteger();
    assertThat(
            Dry.failures(
                t -> Expect.eventually(t, () -> t.fatal("stop %d", tries.incrementAndGet()))))
        .containsExactly("stop 1");
    assertThat(Ensuite.dryRun(t -> Expect.eventually(t, () -> t.skip("no"))).outcome())
        .isEqualTo(Outcome.SKIPPED);
  }

  @Test
  void waitsEndAtTheDeadlineAndFail() {
    List<TestStats> tests = Ensuite.run(Hurried.class).suites().get(0).tests();
    assertThat(Dry.messages(tests.get(0))).anyMatch(message -> message.contains("expected: \"b\""));
    assertThat(Dry.messages(tests.get(1)))
        .anyMatch(message -> message.contains("was to be watched for 60000 ms"));
  }

  @Test
  void neverFailsAsSoonAsItHolds(TestScope t) {
    AtomicInteger tries = new AtomicInteger();
    Expect.never(t, SHORT, () -> false);
    assertThatThrownBy(
            () -> Expect.never(t, Duration.ofMinutes(1), () -> tries.incrementAndGet() == 3))
        .hasMessageContaining("should never hold");
  }

  @Test
  void anUnusedStubFailsItsOwnTestOnly() {
    TestStats stats =
        Ensuite.dryRunGroup(
            g -> {
              for (String name : List.of("used", "unused", "lenient")) {
                g.parallel(
                    name,
                    t -> {
                      IntSupplier mock = Mocks.mock(t, IntSupplier.class);
                      (name.equals("lenient")
                              ? Mockito.lenient().when(mock.getAsInt())
                              : Mockito.when(mock.getAsInt()))
                          .thenReturn(7);
                      if (name.equals("used")) {
                        t.async(mock::getAsInt);
                      }
                    });
              }
            });
    assertThat(stats.subtests())
        .map(TestStats::outcome)
        .containsExactly(Outcome.PASSED, Outcome.FAILED, Outcome.PASSED);
    assertThat(Dry.messages(stats))
        .singleElement()
        .asString()
        .contains("intSupplier.getAsInt()", "ExpectTest.java");
    assertThat(Dry.failures(t -> Mockito.verify(Mocks.mock(t, Runnable.class))))
        .singleElement()
        .asString()
        .contains("Missing method call for verify");
  }

  @Test
  void checksGiveEachResultAndFailOnlyWhenVerified() {
    Checks<String> checks =
        Checks.on(String.class)
            .is("tea", "tea")
            .isNot("some", null)
            .passes("short", s -> s.length() < 4)
            .asserts("t", s -> assertThat(s).startsWith("t"));
    Checks.Report report = checks.tryOn("toast");
    assertThat(List.of(report.passed(), report.failed())).containsExactly(2, 2);
    assertThat(report.failure("some")).isEmpty();
    assertThat(checks.tryOn(null).failed()).isEqualTo(4);
    assertThat(Dry.failures(t -> checks.verify(t, "toast")))
        .containsExactly(
            "The check 'tea' failed: expected \"tea\" but was \"toast\"",
            "The check 'short' failed: false for \"toast\"");
    assertThatThrownBy(() -> Checks.create().tryOn(1)).hasMessageContaining("no check");
  }

  public static class Production {
    public static void main(String[] args) {
      assert Invariant.holds(() -> assertThat(args).as("arguments").isNotEmpty());
      System.out.print("ran");
    }
  }

  static String java(String flag, String classPath) throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                flag,
                "-cp",
                classPath,
                Production.class.getName())
            .redirectErrorStream(true)
            .start();
    return new String(jvm.getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void anInvariantNeedsNoLibraryUnlessAssertionsAreOn() throws Exception {
    assertThat(java("-da", "target/test-classes")).isEqualTo("ran");
    assertThat(java("-ea", System.getProperty("java.class.path")))
        .contains("[arguments]", "Expecting actual not to be empty");
    assertThatThrownBy(() -> Invariant.holds(() -> false)).isInstanceOf(AssertionError.class);
  }
}
