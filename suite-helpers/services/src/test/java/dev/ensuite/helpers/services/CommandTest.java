package dev.ensuite.helpers.services;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.TestSuite;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;

@TestSuite(parallel = true)
class CommandTest {
  /** Answers 503 once, and then 204. */
  public static class Web {
    public static void main(String[] args) throws IOException {
      HttpServer server =
          HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[0])), 0);
      AtomicInteger requests = new AtomicInteger();
      server.createContext(
          "/",
          exchange -> {
            System.out.println("request " + requests.incrementAndGet());
            exchange.sendResponseHeaders(requests.get() > 1 ? 204 : 503, -1);
            exchange.close();
          });
      server.start();
    }
  }

  private static Command shell(String script, String... arguments) {
    return Command.of(
        "sh",
        Stream.concat(Stream.of("-c", script, "sh"), Stream.of(arguments)).toArray(String[]::new));
  }

  private static Throwable failureOf(Command command) {
    List<Throwable> failures = Ensuite.dryRun(t -> t.use(command)).failures();
    assertThat(failures).hasSize(1);
    return failures.get(0);
  }

  private static boolean runs(String pid) {
    return ProcessHandle.of(Long.parseLong(pid))
        .flatMap(process -> process.info().command())
        .isPresent();
  }

  @Test
  void argumentsEnvironmentAndFolderArriveAsText(TestScope t) throws IOException {
    Command command =
        t.use(
            shell(
                    "printf '%s|%s|%s|ready' \"$1\" \"$WORD\" \"$(pwd -P)\"; exec sleep 600",
                    "$(date) ; * {port}")
                .env("WORD", "on " + Command.PORT)
                .directory(t.tempDir())
                .readyOnLog("|ready"));
    assertThat(command.output())
        .isEqualTo(
            "$(date) ; * {port}|on " + command.port() + "|" + t.tempDir().toRealPath() + "|ready");
    assertThat(command.isHealthy()).isTrue();
  }

  @Test
  void aJavaMainIsReadyOnItsPortAndStatus(TestScope t) throws InterruptedException {
    Command web =
        t.use(Command.java(Web.class, Command.PORT).readyOnPort().readyOnHttp("/health", 204));
    web.stop();
    assertThat(web.output()).contains("request 2");
    assertThat(web.isHealthy()).isFalse();
  }

  @Test
  void aStartThatFailsSaysWhyAtOnce() {
    assertThat(
            failureOf(
                shell("echo no config >&2; exit 3")
                    .named("broker")
                    .readyOnLog("up")
                    .readyTimeout(Duration.ofHours(1))))
        .hasMessageContainingAll("broker exited with code 3 before it was ready", "no config");
    assertThat(
            failureOf(
                shell("echo warming; exec sleep 600", Command.PORT)
                    .readyOnLog("up")
                    .readyTimeout(Duration.ofSeconds(1))))
        .hasMessageContainingAll("not ready after 1000 ms", "'up'", "warming");
    assertThat(failureOf(Command.of("no-such-program"))).hasMessageContaining("no-such-program");
    assertThat(failureOf(shell("sleep 600").readyOnPort()))
        .hasMessageContaining("Put Command.PORT");
    assertThat(failureOf(shell("true").directory(Path.of("no-such-folder"))))
        .hasMessageContaining("no-such-folder");
  }

  @Test
  void aLostPortIsRetried(TestScope t) {
    Command command =
        t.use(
            shell(
                    "if mkdir tried; then echo 'Address already in use'; exit 1; fi; echo up; exec"
                        + " sleep 600",
                    Command.PORT)
                .directory(t.tempDir())
                .readyOnLog("up"));
    assertThat(command.isHealthy()).isTrue();
  }

  @Test
  void stopIsGracefulFirst(TestScope t) {
    Command command =
        t.use(
            shell("trap 'echo goodbye; exit' TERM; echo up; while :; do sleep 0.05; done")
                .readyOnLog("up"));
    command.stop();
    assertThat(command.output()).contains("goodbye");
  }

  @Test
  void stopTakesStubbornChildrenAndOrphans(TestScope t) {
    Command command =
        t.use(
            shell("trap '' TERM; (sleep 600 & echo $!); sleep 600 & echo $! $$ up; wait")
                .readyOnLog("up")
                .stopTimeout(Duration.ofMillis(100)));
    List<String> pids = List.of(command.output().replace("up", "").strip().split("\\s+"));
    assertThat(pids).hasSize(3).allMatch(CommandTest::runs);
    command.stop();
    assertThat(pids).noneMatch(CommandTest::runs);
  }

  @Test
  void aCrashAfterTheStartFailsTheScope(TestScope outer) {
    Command command =
        shell("echo up; until [ -e crash ]; do sleep 0.02; done; echo out of luck; exit 9")
            .directory(outer.tempDir())
            .readyOnLog("up");
    TestStats stats =
        Ensuite.dryRun(
            t -> {
              t.use(command);
              Files.createFile(outer.tempDir().resolve("crash"));
              while (command.isHealthy()) {
                Thread.sleep(10);
              }
            });
    assertThat(stats.failures())
        .singleElement()
        .asString()
        .contains("exited with code 9", "out of luck");
  }

  @Test
  void aFloodOfOutputIsBounded(TestScope t) {
    Command command =
        t.use(
            shell("echo early; head -c 5000000 /dev/zero; echo; echo late; exec sleep 600")
                .readyOnLog(Pattern.compile("^ear.y$"))
                .readyOnLog("late"));
    assertThat(command.output().length()).isEqualTo(64 * 1024);
  }

  /** Starts another JVM, and prints the arguments that it got. */
  public static class Spawns {
    public static void main(String[] args) {
      System.out.println(
          args.length == 0
              ? Ensuite.dryRun(
                      t ->
                          System.out.println(
                              t.use(Command.java(Spawns.class, "inner").readyOnLog("]")).output()))
                  .outcome()
              : ManagementFactory.getRuntimeMXBean().getInputArguments());
    }
  }

  @Test
  void theCoverageAgentIsPassedOn(TestScope t) {
    String agent =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(jar -> jar.contains("org.jacoco.agent"))
            .findAny()
            .orElseThrow();
    String option = "-javaagent:" + agent + "=destfile=" + t.tempDir().resolve("coverage.exec");
    Command outer =
        t.use(
            Command.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    option,
                    "-Dnot.passed=on",
                    Spawns.class.getName())
                .env("CLASSPATH", System.getProperty("java.class.path"))
                .readyOnLog("PASSED")
                .readyTimeout(Duration.ofMinutes(1)));
    assertThat(outer.output()).contains("[" + option + "]");
  }
}
