package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/** Users' objects whose methods throw, return null or hang, and faults of the engine's own. */
class HostileObjectsTest {
  static class NoMessage extends RuntimeException {
    @Override
    public String getMessage() {
      throw new IllegalStateException("not yet");
    }
  }

  static class NoFrames extends AssertionError {
    @Override
    public StackTraceElement[] getStackTrace() {
      return null;
    }
  }

  static class EndlessCauses extends RuntimeException {
    @Override
    public synchronized Throwable getCause() {
      return new EndlessCauses();
    }
  }

  static class OwnCause extends RuntimeException {
    @Override
    public synchronized Throwable getCause() {
      return this;
    }
  }

  static class NoHash extends RuntimeException {
    @Override
    public int hashCode() {
      throw new StackOverflowError();
    }

    @Override
    public boolean equals(Object other) {
      throw new StackOverflowError();
    }
  }

  static class NoPrinting extends RuntimeException {
    @Override
    public void printStackTrace(PrintWriter out) {
      throw new UnsupportedOperationException();
    }
  }

  static class NullText extends RuntimeException {
    @Override
    public String toString() {
      return null;
    }
  }

  static final List<Supplier<Throwable>> KINDS =
      List.of(
          NoMessage::new,
          NoFrames::new,
          EndlessCauses::new,
          OwnCause::new,
          NoHash::new,
          NoPrinting::new,
          NullText::new);

  static Supplier<Throwable> kind;

  static void raise() {
    if (kind.get() instanceof Error error) {
      throw error;
    }
    throw (RuntimeException) kind.get();
  }

  @TestSuite
  static class Everywhere {
    static TestScope ended;

    void testA(TestScope t) {
      ended = t;
    }

    void testAsCause() {
      throw new IllegalStateException("outer", kind.get());
    }

    void testAsSuppressed() {
      RuntimeException outer = new IllegalStateException("outer");
      outer.addSuppressed(kind.get());
      throw outer;
    }

    void testAsync(TestScope t) {
      t.async(HostileObjectsTest::raise);
    }

    void testCleanup(TestScope t) {
      t.cleanup(HostileObjectsTest::raise);
    }

    void testFatal(TestScope t) {
      throw t.fatal(kind.get());
    }

    void testFormatted(TestScope t) {
      t.log("%s", kind.get());
      t.error("%s", kind.get());
    }

    void testLate() {
      ended.error(kind.get());
    }

    void testSeveral(TestScope t) {
      t.error("first");
      raise();
    }

    void testShared(TestScope t) {
      t.shared(
          Key.named("value"),
          run -> {
            raise();
            return 1;
          });
    }

    void testThrown() {
      raise();
    }
  }

  @TestSuite
  static class InSetUp {
    BeforeSuite helper =
        (ctx, t) -> {
          raise();
          return ctx;
        };

    void testNever() {}
  }

  @Spec
  void eachFailsItsTestWithSomethingThatToolsCanRead(@TempDir Path dir) {
    for (Supplier<Throwable> each : KINDS) {
      kind = each;
      String type = each.get().getClass().getName();
      Recording run = Launch.of(Everywhere.class, InSetUp.class).with("report", dir).run();
      assertThat(run.outcomes())
          .as(type)
          .hasSize(14)
          .filteredOn(outcome -> !outcome.endsWith(" FAILED"))
          .containsExactly(
              "Everywhere/testA PASSED", "Everywhere/testLate PASSED", "InSetUp/testNever SKIPPED");
      for (Recording.Node node : run.nodes) {
        if (node.cause() != null) {
          StringWriter text = new StringWriter();
          node.cause().printStackTrace(new PrintWriter(text));
          assertThat(text.toString()).as(node.path()).contains(type);
        }
      }
      assertThat(run.console()).doesNotContain("Ensuite warning");
    }
  }

  @TestSuite(timeout = "100ms")
  static class Hanging {
    void testIt() {
      throw new RuntimeException() {
        @Override
        public String getMessage() {
          throw new IllegalStateException(catchThrowable(new CountDownLatch(1)::await));
        }
      };
    }
  }

  @Spec
  void aMessageThatNeverComesIsATimeout() {
    assertThat(Launch.run(Hanging.class).failure("testIt")).isInstanceOf(TimeoutException.class);
  }

  @TestSuite
  static class Fickle {
    static final AtomicBoolean BROKEN = new AtomicBoolean();

    void testIt() {
      throw new RuntimeException() {
        @Override
        public String getMessage() {
          if (BROKEN.get()) {
            throw new IllegalStateException("no more");
          }
          return "so far so good";
        }
      };
    }
  }

  @Spec
  void oneThatStopsAnsweringInAToolsHandsFailsTheRun() {
    Fickle.BROKEN.set(false);
    List<String> failed = new ArrayList<>();
    try (LauncherSession session = Launch.openSession()) {
      session
          .getLauncher()
          .execute(
              Launch.of(Fickle.class).request(),
              new TestExecutionListener() {
                @Override
                public void executionFinished(TestIdentifier id, TestExecutionResult result) {
                  Fickle.BROKEN.set(true);
                  if (!id.isTest()) {
                    result.getThrowable().ifPresent(e -> failed.add(e.getMessage()));
                  }
                }
              });
    }
    assertThat(failed).singleElement().asString().contains("testIt failed");
  }

  @TestSuite(parallel = true, locks = "a")
  static class Bystanders {
    Trace.Lasting helper = new Trace.Lasting("helper");

    @Test(locks = "b")
    void first() {}

    @Test(locks = "b")
    void second() {
      Trace.add("second");
    }
  }

  @Spec
  void aFaultWhileReportingFailsTheRunAndTeardownStillHappens() {
    Trace.clear();
    List<String> failed = new ArrayList<>();
    try (LauncherSession session = Launch.openSession()) {
      session
          .getLauncher()
          .execute(
              Launch.of(Bystanders.class).request(),
              new TestExecutionListener() {
                @Override
                public void executionFinished(TestIdentifier id, TestExecutionResult result) {
                  if (id.getDisplayName().equals("first")) {
                    throw new OutOfMemoryError("the launcher passes this on");
                  }
                  result.getThrowable().ifPresent(e -> failed.add(e.getMessage()));
                }
              });
    }
    assertThat(failed).singleElement().asString().contains("Ensuite failed", "passes this on");
    assertThat(Trace.lines()).containsExactly("start helper", "second", "stop helper");
  }

  @TestSuite
  static class Odd {
    void testAssumption(TestScope t) {
      t.check(() -> org.junit.Assume.assumeTrue("no printer", false));
      t.error("unreachable");
    }

    void testAssertJ() {
      org.assertj.core.api.Assumptions.assumeThat(1).isZero();
    }

    void testNames(TestGroup t) {
      for (String name : List.of("a\uFFFF", "b\uD800", "\uDC00c", "d\uD83D\uDE00")) {
        t.run(name, s -> s.error(name));
      }
    }
  }

  @Spec
  void otherFrameworksAssumptionsSkipAndNamesFitInXml() {
    Recording run = Launch.run(Odd.class);
    assertThat(run.node("testAssumption").reason()).isEqualTo("no printer");
    assertThat(run.outcomes())
        .containsExactly(
            "Odd/testAssertJ SKIPPED",
            "Odd/testAssumption SKIPPED",
            "Odd/testNames/a\\uffff FAILED",
            "Odd/testNames/b\\ud800 FAILED",
            "Odd/testNames/\\udc00c FAILED",
            "Odd/testNames/d\uD83D\uDE00 FAILED");
    for (Recording.Node node : run.nodes) {
      assertThat((node.id().getDisplayName() + node.reason() + node.output()).codePoints())
          .noneMatch(c -> c == 0xFFFF || (c >= 0xD800 && c <= 0xDFFF));
    }
    assertThat(Launch.of(Odd.class).with("run", "Odd/testNames/b\\ud800").run().nodes).hasSize(1);
  }
}
