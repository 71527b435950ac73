package dev.ensuite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.platform.launcher.LauncherSession;

/** Where printed text and logs end up. */
class OutputTest {
  @TestSuite(parallel = true)
  static class Chatty {
    final ExecutorService pool = Executors.newSingleThreadExecutor();
    final CountDownLatch together = new CountDownLatch(4);

    void testTable(TestGroup t) {
      t.cleanup(pool::shutdown);
      t.cleanup(() -> System.out.println("from the group"));
      for (String name : List.of("a", "b", "c", "d")) {
        t.parallel(
            name,
            s -> {
              System.out.println("before capture " + name);
              CapturedOutput captured = s.captureOutput();
              System.out.printf("öut %s%n", name);
              Trace.meet(together);
              s.async(() -> System.err.println("task " + name)).get();
              CompletableFuture.runAsync(
                      () -> System.out.writeBytes(("pool " + name + "\n").getBytes(UTF_8)),
                      Context.propagating(pool))
                  .get();
              s.log("hidden");
              assertThat(captured.out().lines()).containsExactly("öut " + name, "pool " + name);
              assertThat(captured.err().lines()).containsExactly("task " + name);
            });
      }
    }

    void testOther() {}
  }

  @Spec
  void parallelOutputLandsOnItsOwnTest() {
    Recording run = Launch.run(Chatty.class).assertPassed();
    for (String name : List.of("a", "b", "c", "d")) {
      assertThat(run.node(name).output().lines())
          .containsExactly("before capture " + name, "öut " + name, "task " + name, "pool " + name);
    }
    assertThat(run.node("testOther").output()).isEmpty();
    assertThat(run.console()).contains("from the group");
  }

  @TestSuite
  static class Logs {
    void testFails(TestGroup t) {
      t.log("seed %d", 7);
      t.run(
          "it's *",
          s -> {
            s.log("retrying", new IOException("refused"));
            s.error("wrong");
          });
    }

    void testPasses(TestScope t) {
      t.log("all well");
    }
  }

  @Spec
  void logsAreShownWithAFailureOrWhenVerbose() {
    Recording run = Launch.run(Logs.class);
    assertThat(run.node("it's *").output())
        .containsSubsequence(
            "[Logs/testFails] seed 7",
            "[Logs/testFails/it's *] retrying",
            "IOException: refused",
            "Rerun: mvn test -Dtest='OutputTest$Logs' -Densuite.run='Logs/testFails/it'\\''s \\*'");
    assertThat(run.console()).doesNotContain("all well");
    assertThat(Launch.of(Logs.class).with("verbose", true).run().node("testPasses").output())
        .contains("all well");
  }

  @TestSuite
  static class Streams {
    static volatile Recording recording;

    void testSerial() {
      System.out.print("at once");
      assertThat(recording.console()).isEqualTo("at once");
    }
  }

  @Spec
  void serialOutputStreams() {
    Recording.of(
            listener -> {
              Streams.recording = (Recording) listener;
              try (LauncherSession session = Launch.openSession()) {
                session.getLauncher().execute(Launch.of(Streams.class).request(), listener);
              }
            })
        .assertPassed();
  }

  @TestSuite(parallel = true)
  static class Floods {
    void testFlood() {
      System.out.println("the start");
      for (int i = 0; i < 50_000; i++) {
        System.out.println("x".repeat(99));
      }
      System.out.print("y".repeat(2_000_000));
      System.out.println("the end");
    }
  }

  @Spec
  void aBufferKeepsBothEndsAndCountsWhatItCut() {
    String output = Launch.run(Floods.class).node("testFlood").output();
    Matcher note =
        Pattern.compile("\n\\[Ensuite cut (\\d+) characters of output here]\n").matcher(output);
    assertThat(note.find()).isTrue();
    assertThat(output.length() - note.group().length() + Integer.parseInt(note.group(1)))
        .isEqualTo(7_000_018);
    assertThat(output.length()).isLessThan(1_600_000);
    assertThat(output.startsWith("the start") && output.endsWith("the end\n")).isTrue();
  }
}
