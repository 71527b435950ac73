package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** What happens between a failure and its teardown. */
class PauseTest {
  @TempDir Path dir;

  @Spec
  void onFailureRunsOnceAndOnlyForTheScopeThatFailed() {
    Trace.clear();
    Ensuite.dryRunGroup(
        t -> {
          t.onFailure(() -> Trace.add("group"));
          t.run("passes", s -> s.onFailure(() -> Trace.add("passed")));
          t.run(
              "fails",
              s -> {
                s.onFailure(() -> Trace.add("explained"));
                s.cleanup(() -> Trace.add("torn down"));
                s.error("wrong");
              });
          t.run(
              "fails in teardown",
              s -> {
                s.onFailure(() -> Trace.add("explained late"));
                s.cleanup(() -> Trace.add("rest"));
                s.cleanup(() -> s.error("wrong"));
              });
        });

    assertThat(Trace.lines()).containsExactly("explained", "torn down", "explained late", "rest");
  }

  static class Fails {
    @Test
    void fails(TestGroup t) {
      t.run(
          "first",
          s -> {
            s.onFailure(() -> s.log("connect here"));
            s.cleanup(() -> System.out.println("torn down"));
            s.error("wrong");
          });
      t.run("second", s -> System.out.println("went on"));
    }
  }

  private Jvm paused(String limit) throws Exception {
    Jvm jvm =
        Jvm.start(
            dir,
            "-Densuite.pause=failed",
            "-Densuite.timeout=" + limit,
            Ensuite.class.getName(),
            Fails.class.getName());
    jvm.awaitOutput("Its servers stay up for " + limit);
    return jvm;
  }

  @Spec
  void enterEndsThePause() throws Exception {
    Jvm jvm = paused("5m");
    Thread.sleep(300);
    assertThat(jvm.output())
        .containsSubsequence("PAUSED", "wrong", "connect here")
        .doesNotContain("torn down");

    jvm.process().getOutputStream().write('\n');
    jvm.process().getOutputStream().flush();

    assertThat(jvm.exitCode()).isOne();
    assertThat(jvm.output()).containsSubsequence("torn down", "went on").containsOnlyOnce("PAUSED");
  }

  @Spec
  void soDoesItsLimitWhichTheTestIsNotChargedFor() throws Exception {
    Jvm jvm = paused("2s");
    jvm.process().getOutputStream().close();

    assertThat(jvm.exitCode()).isOne();
    assertThat(jvm.output()).contains("went on").doesNotContain("timed out");
  }

  @Spec
  void andAnInterrupt() throws Exception {
    Jvm jvm = paused("5m");

    jvm.process().toHandle().destroy();

    assertThat(jvm.exitCode()).isNotZero();
    assertThat(jvm.output()).contains("torn down");
  }
}
