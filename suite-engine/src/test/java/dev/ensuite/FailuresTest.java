package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Assumptions;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.MultipleFailuresError;

/** Soft, hard and late failures, and skips. */
class FailuresTest {
  static final AssertionFailedError DIFF = new AssertionFailedError("differs", 1, 2);

  @TestSuite
  static class Kinds {
    void testOne() {
      throw DIFF;
    }

    void testSeveral(TestScope t) {
      t.error("100% literal");
      t.error("count %d", 2, new IOException("why"));
      t.error("bad %d", "format");
      assertThat(t.check(() -> assertThat(1).isEqualTo(2))).isFalse();
      assertThat(t.check(() -> List.of(1).isEmpty())).isFalse();
      assertThat(t.check(() -> List.of().isEmpty())).isTrue();
      throw t.fatal("last");
    }

    void testSwallowed(TestScope t) {
      catchThrowable(() -> t.fatal("swallowed"));
    }

    void testOtherThread(TestScope t) throws InterruptedException {
      Thread thread = new Thread(() -> t.fatal("elsewhere"));
      thread.start();
      thread.join();
    }

    void testAsync(TestScope t) throws Exception {
      t.async(() -> Integer.parseInt("task")).get();
    }

    void testAssumption(TestScope t) {
      t.check(() -> Assumptions.assumeTrue(false, "not here"));
      t.error("unreachable");
    }

    void testFailThenSkip(TestScope t) {
      t.error("stays");
      throw t.skip("too late");
    }

    void testOverflow() {
      testOverflow();
    }

    void testOutOfMemory() {
      assertThat(new long[Integer.MAX_VALUE]).isNull();
    }

    void testParentsFatal(TestGroup t) {
      t.run("child", s -> t.fatal("on the parent"));
      t.error("unreachable");
    }
  }

  private final Recording run = Launch.run(Kinds.class);

  @Spec
  void oneFailureIsItselfAndSeveralAreCombinedInOrder() {
    assertThat(run.failure("testOne")).isSameAs(DIFF);
    List<Throwable> all = ((MultipleFailuresError) run.failure("testSeveral")).getFailures();
    assertThat(all).hasSize(6);
    assertThat(all)
        .extracting(Throwable::getMessage)
        .startsWith("100% literal", "count 2", "bad %d [format]")
        .endsWith("The checked condition is false", "last");
    assertThat(all.get(1).getCause()).hasMessage("why");
  }

  @Spec
  void tracesStartAtTheUsersLineAndLeaveOutTheEngine() {
    for (Throwable failure : ((MultipleFailuresError) run.failure("testSeveral")).getFailures()) {
      assertThat(failure.getStackTrace())
          .isNotEmpty()
          .allMatch(frame -> frame.getClassName().equals(Kinds.class.getName()));
    }
  }

  @Spec
  void fatalCountsWhereverItIsThrown() {
    assertThat(run.failure("testSwallowed")).hasMessage("swallowed");
    assertThat(run.failure("testOtherThread")).hasMessage("elsewhere");
    assertThat(run.failure("testParentsFatal/(group)")).hasMessage("on the parent");
    assertThat(run.node("child").outcome()).isEqualTo("SKIPPED");
  }

  @Spec
  void aTasksFailureIsReportedOnce() {
    assertThat(run.failure("testAsync")).isInstanceOf(NumberFormatException.class);
  }

  @Spec
  void anAssumptionSkipsButNotAfterAFailure() {
    assertThat(run.node("testAssumption").outcome()).isEqualTo("SKIPPED");
    assertThat(run.failure("testFailThenSkip")).hasMessage("stays");
  }

  @Spec
  void aVirtualMachineErrorIsOneTestsFailure() {
    assertThat(run.failure("testOverflow")).isInstanceOf(StackOverflowError.class);
    assertThat(run.failure("testOutOfMemory")).isInstanceOf(OutOfMemoryError.class);
    assertThat(run.nodes).hasSize(11);
  }

  @TestSuite
  static class Late {
    static TestScope ended;

    void testA(TestScope t) {
      ended = t;
    }

    void testB() {
      ended.log("still here");
      ended.error("too slow");
    }
  }

  @TestSuite
  static class Later {
    void testC() {
      catchThrowable(() -> Late.ended.cleanup(() -> Trace.add("ran at once")));
    }
  }

  @Spec
  void whatComesLateIsLabelledAndFailsTheRun() {
    Recording late = Launch.run(Late.class, Later.class);
    assertThat(late.failure("Late/(suite)"))
        .hasMessageContaining("Late failure of Late/testA")
        .hasMessageContaining("too slow");
    assertThat(late.failure("run"))
        .hasMessageContaining("Late failure of Late/testA")
        .hasMessageContaining("cleanup");
    assertThat(late.console()).contains("[late] [Late/testA] still here");
    assertThat(Trace.lines()).containsExactly("ran at once");
  }
}
