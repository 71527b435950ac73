package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link Ensuite#main}, and what only a whole JVM can show. */
class ConsoleTest {
  @TempDir Path dir;

  private Jvm console(String... arguments) throws IOException {
    return Jvm.start(
        dir,
        Stream.concat(Stream.of(Ensuite.class.getName()), Stream.of(arguments))
            .toArray(String[]::new));
  }

  @Spec
  void itPrintsTheTreeAndExitsWithZero() throws Exception {
    Jvm jvm =
        Jvm.start(
            dir, "-verbose:class", Ensuite.class.getName(), DiscoveryTest.Tagged.class.getName());
    assertThat(jvm.exitCode()).isZero();
    assertThat(jvm.output()).doesNotContain("io.github.classgraph");
    assertThat(
            jvm.output()
                .replaceAll("\\[.*source: .*\n", "")
                .replaceAll("\\d[\\d.]* m?s\\b", "TIME"))
        .isEqualTo(
            """
            Tagged
              ok   inherited (TIME)
              SKIP overridden (kept by the override)
              table
                ok   one (TIME)
                nested
                  ok   two (TIME)
                  ok   three (TIME)

            4 passed, 0 failed, 1 skipped in TIME
            """);
  }

  @TestSuite
  static class Exits {
    Trace.Lasting helper = new Printing("helper");

    void testExit() {
      System.exit(0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dev.ensuite.OutputTest$Logs | 1 | FAIL Logs/testFails/it's *",
        "dev.ensuite.SharedTest$StopFails | 1 | FAIL the run",
        "dev.ensuite.ConsoleTest$Exits | 1 | stop helper",
        "java.lang.String | 2 | Found no suite",
        "--fast | 2 | Usage:",
        "dev.ensuite.SharedTest$First no.such.place | 2 | Found no suite to run in [no.such.place]",
        "-Densuite.run=*/testPasses dev.ensuite.OutputTest$Logs | 0 | 1 passed, 0 failed"
      })
  void theExitCodeTellsWhatHappened(String arguments, int code, String output) throws Exception {
    Jvm jvm = console(arguments.split(" "));
    assertThat(jvm.exitCode()).isEqualTo(code);
    assertThat(jvm.output()).contains(output);
  }

  static class Printing extends Trace.Lasting {
    Printing(String name) {
      super(name);
    }

    @Override
    public void afterSuite(Context ctx, TestScope t) {
      System.out.println("stop " + name);
    }
  }

  @TestSuite
  static class Endless {
    @Shared static Printing shared = new Printing("shared");
    Printing own = new Printing("suite");

    void testA(TestGroup t) {
      t.cleanup(() -> System.out.println("stop test"));
      t.run(
          "deaf",
          s -> {
            s.cleanup(() -> System.out.println("stop subtest"));
            System.out.println("waiting");
            new Semaphore(0).acquireUninterruptibly();
          });
    }

    void testB() {
      System.out.println("stop: this must not start");
    }
  }

  @Spec
  void aSignalTearsEverythingDownOnceAndInOrder() throws Exception {
    Jvm jvm = console(Endless.class.getName());
    jvm.awaitOutput("waiting");
    jvm.process().destroy();
    assertThat(jvm.exitCode()).isNotZero();
    assertThat(jvm.output().lines().filter(line -> line.startsWith("stop")))
        .containsExactly("stop subtest", "stop test", "stop suite", "stop shared");
  }

  /** Returns from main, so the JVM exits only if no thread of the engine holds it. */
  public static class Returns {
    public static void main(String[] args) {
      System.out.println(
          "passed: " + Ensuite.run(Map.of("ensuite.timeout", "1s"), Endless.class).passed());
    }
  }

  @Spec
  void anAbandonedThreadDoesNotKeepTheJvm() throws Exception {
    Jvm jvm = Jvm.start(dir, Returns.class.getName());
    assertThat(jvm.exitCode()).isZero();
    assertThat(jvm.output()).contains("stop shared", "passed: false");
  }

  static class AtABreakpoint {
    @Test(timeout = "10ms")
    void paused(TestScope t) throws InterruptedException {
      Thread.sleep(200);
      assertThat(t.deadline()).isEmpty();
    }
  }

  @Spec
  void timeoutsAreOffUnderADebugger() throws Exception {
    Jvm jvm =
        Jvm.start(
            dir,
            "-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:0",
            Ensuite.class.getName(),
            AtABreakpoint.class.getName());
    assertThat(jvm.exitCode()).as(jvm.output()).isZero();
  }

  @TestSuite
  static class FillsTheHeap {
    void testTable(TestGroup t) {
      t.run(
          "greedy",
          s -> {
            List<long[]> hoard = new ArrayList<>();
            while (hoard.add(new long[10_000])) {
              Thread.onSpinWait();
            }
          });
      t.run("sibling", s -> {});
    }
  }

  @Spec
  void aFullHeapIsOneTestsFailure() throws Exception {
    Jvm jvm = Jvm.start(dir, "-Xmx64m", Ensuite.class.getName(), FillsTheHeap.class.getName());
    assertThat(jvm.exitCode()).isEqualTo(1);
    assertThat(jvm.output()).contains("OutOfMemoryError: Java heap space", "1 passed, 1 failed");
  }
}
