package example.consumers;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Watch mode, on projects with no application to keep. */
@Tag("matrix")
class WatchIT extends SeparateJvms {
  private static final String ON_SERVERS =
      """
      class ServersTest {
        dev.ensuite.helpers.postgres.Postgres db;
        dev.ensuite.helpers.redis.Redis cache;
        %s
        @dev.ensuite.Test void uses(dev.ensuite.TestScope t) throws Exception {
          cache.uri(t);
          try (var sql = db.dataSource(t).getConnection()) { sql.createStatement().execute("%s"); }
        }
      }
      """;

  private Sources sources;

  @BeforeEach
  void makeProject() {
    sources =
        new Sources(
            dir,
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(
                    entry ->
                        entry.endsWith(".jar")
                            && !entry.matches(".*(spring|quarkus|micronaut|testcontainers).*"))
                .collect(
                    joining(File.pathSeparator, dir.resolve("more.jar") + File.pathSeparator, "")));
  }

  private Watching watch(String... arguments) throws IOException {
    sources.build();
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + temp(),
                "-cp",
                sources.classPath(),
                "dev.ensuite.Ensuite",
                "--watch"));
    command.addAll(List.of(arguments));
    return new Watching(new ProcessBuilder(command).directory(dir.toFile()));
  }

  private String after(Watching watch, String name, String source) throws Exception {
    (name.endsWith("Test") ? sources.test : sources.main).put(name, source);
    sources.build();
    return watch.nextRun();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void eachRunAfterAnyEditHasAColdRunsResults(long seed) throws Exception {
    Edits edits = new Edits(sources, false, seed);
    try (Watching watch = watch()) {
      edits.run(watch, 1);
    }
  }

  @Test
  void eachRunHasFreshStaticsAndPropertiesAndPackageAccess() throws Exception {
    sources.main.put("Counter", "class Counter { static int count; }");
    sources.test.put(
        "CounterTest",
        """
        class CounterTest {
          @Test void isCold() {
            assertEquals(1, ++Counter.count);
            assertNull(System.setProperty("left", "behind"));
            assertNotEquals("tlh", Locale.getDefault().getLanguage());
            Locale.setDefault(Locale.forLanguageTag("tlh"));
          }
        }
        """);
    try (Watching watch = watch()) {
      assertThat(watch.nextRun()).contains("1 passed, 0 failed");
      watch.press("a");
      assertThat(watch.nextRun()).contains("1 passed, 0 failed").doesNotContain("afresh");
    }
  }

  @Test
  void failuresGoFirstAndKeysChooseAndTheReportIsCurrent() throws Exception {
    String test =
        "class %s { @%s void one() {} @%<s void two() { assertTrue(%s); } @%2$s void zero() {} }";
    sources.test.put("ATest", test.formatted("ATest", "dev.ensuite.Test", true));
    sources.test.put("BTest", test.formatted("BTest", "Test", false));
    try (Watching watch = watch("-Densuite.report=report")) {
      assertThat(watch.nextRun()).contains("5 passed, 1 failed");
      watch.press("a");
      assertThat(watch.nextRun())
          .containsSubsequence("BTest\n  FAIL two", "ATest", "5 passed, 1 failed");
      watch.press("f");
      assertThat(watch.nextRun()).contains("0 passed, 1 failed");
      watch.press("/atest#z");
      assertThat(watch.nextRun()).contains("1 passed, 0 failed");
      watch.press("a");
      assertThat(watch.nextRun()).contains("5 passed, 1 failed");
      assertThat(dir.resolve("report/index.html")).content().contains("sample.ATest");

      sources.test.remove("ATest");
      assertThat(after(watch, "CTest", test.formatted("CTest", "dev.ensuite.Test", true)))
          .contains("5 passed, 1 failed");
      assertThat(dir.resolve("report/index.html"))
          .content()
          .contains("sample.CTest")
          .doesNotContain("sample.ATest");
      watch.press("q");
      assertThat(watch.exitCode()).isEqualTo(1);
    }
  }

  @Test
  void atATerminalAKeyNeedsNoEnter() throws Exception {
    sources.test.put("ATest", "class ATest { @Test void passes() {} }");
    sources.build();
    ProcessBuilder terminal =
        new ProcessBuilder(
            "script", "-qec", "\"$JAVA\" dev.ensuite.Ensuite --watch; stty -a", "/dev/null");
    terminal.environment().put("CLASSPATH", sources.classPath());
    terminal.environment().put("JAVA", System.getProperty("java.home") + "/bin/java");
    try (Watching watch = new Watching(terminal)) {
      for (char key : "aq".toCharArray()) {
        assertThat(watch.nextRun()).contains("1 passed");
        watch.process.getOutputStream().write(key);
        watch.process.getOutputStream().flush();
      }
      assertThat(watch.until("icanon")).contains(" icanon");
    }
  }

  @Test
  void whereItCannotBeSureItStartsAfreshAndSaysWhy() throws Exception {
    writeJar("old");
    sources.main.put("Word", "public class Word { public String toString() { return \"old\"; } }");
    String test = "class ATest { @Test void reads() throws Exception { %s } }";
    String read =
        "System.out.println(\"read \" + new"
            + " Scanner(getClass().getResourceAsStream(\"/word\")).next());";
    sources.test.put("ATest", test.formatted(read));
    try (Watching watch = watch()) {
      assertThat(watch.nextRun()).contains("read old");
      writeJar("new");
      assertThat(watch.nextRun()).contains("afresh, as more.jar has changed", "read new");

      String byLibrary =
          "System.out.println(\"made \" + Class.forName(\"sample.Wo\".concat(\"rd\"), true,"
              + " ClassLoader.getSystemClassLoader()).getConstructor().newInstance());";
      assertThat(after(watch, "ATest", test.formatted(byLibrary))).contains("made old");
      assertThat(after(watch, "Word", sources.main.get("Word").replace("old", "new")))
          .contains("afresh, as sample.Word has changed", "made new");

      after(
          watch,
          "ATest",
          test.formatted(
              "new Timer(\"mine\").schedule(new TimerTask() { public void run() {} }, 1, 50);"));
      assertThat(after(watch, "ATest", test.formatted("System.exit(0);")))
          .contains(
              "afresh, as the thread 'mine' has outlived its run",
              "exited with 0",
              "0 passed, 1 failed");
      assertThat(after(watch, "ATest", test.formatted(""))).contains("1 passed, 0 failed");
    }
  }

  private void writeJar(String word) throws IOException {
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(dir.resolve("more.jar")))) {
      jar.putNextEntry(new JarEntry("word"));
      jar.write(word.getBytes());
    }
  }

  @Test
  void serversAreKeptUnlessATestLeavesWhatNoRestoreUndoes() throws Exception {
    String more =
        "dev.ensuite.helpers.mariadb.MariaDb other; dev.ensuite.helpers.kafka.Kafka kafka;";
    sources.main.put("App", "class App {}");
    sources.test.put("ServersTest", ON_SERVERS.formatted(more, "CREATE TABLE made ()"));
    try (Watching watch = watch()) {
      assertThat(watch.nextRun()).contains("1 passed, 0 failed");
      List<ProcessHandle> servers = servers(watch);
      assertThat(servers).hasSize(5); // with the JVM of the tests
      assertThat(after(watch, "App", "class App { int changed; }")).contains("1 passed, 0 failed");
      assertThat(servers(watch)).containsExactlyInAnyOrderElementsOf(servers);

      assertThat(after(watch, "ServersTest", ON_SERVERS.formatted("", "CREATE ROLE clerk")))
          .contains("PostgreSQL has got the role clerk", "1 passed, 0 failed");
      watch.press("a");
      assertThat(watch.nextRun()).contains("1 passed, 0 failed");
    }
  }

  @Test
  void aMigrationsRoleLastsOnlyAsLongAsTheMigration() throws Exception {
    sources.main.put("db/V1__role.sql", "CREATE ROLE clerk;");
    sources.test.put(
        "ServersTest",
        ON_SERVERS
            .formatted("", "SET ROLE clerk")
            .replace(" db;", " db = new dev.ensuite.helpers.postgres.Postgres().migrate(\"db\");"));
    try (Watching watch = watch()) {
      assertThat(watch.nextRun()).contains("1 passed, 0 failed").doesNotContain("stopped");
      assertThat(after(watch, "db/V1__role.sql", "SELECT 1;")).contains("0 passed, 1 failed");
    }
  }

  private static List<ProcessHandle> servers(Watching watch) {
    return watch
        .process
        .descendants()
        .filter(each -> programOf(each).matches(".*(java|postgres|redis[^/]*|mariadbd|mysqld)"))
        .filter(each -> !programOf(each.parent().orElse(each)).endsWith("postgres"))
        .toList();
  }

  private static String programOf(ProcessHandle process) {
    return process.info().command().orElse("");
  }

  @ParameterizedTest
  @ValueSource(strings = {"INT", "KILL"})
  void aSignalLeavesNothingBehind(String signal) throws Exception {
    sources.test.put("ServersTest", ON_SERVERS.formatted("", "SELECT 1"));
    try (Watching watch = watch()) {
      assertThat(watch.nextRun()).contains("1 passed, 0 failed");
      List<ProcessHandle> all = new ArrayList<>(watch.process.descendants().toList());
      all.add(watch.process.toHandle());
      assertThat(dataFolders()).isNotEmpty();
      // A JVM that was started with SIGINT ignored goes on ignoring it, and SIGTERM does the same.
      for (String sent : signal.equals("INT") ? List.of("INT", "TERM") : List.of(signal)) {
        new ProcessBuilder("sh", "-c", "kill -" + sent + " " + watch.process.pid())
            .start()
            .waitFor();
      }
      Watching.assertAllEnd(all);
      assertThat(dataFolders()).isEmpty();
    }
  }

  @Test
  void badArgumentsAreNamed() throws Exception {
    sources.test.put("ATest", "class ATest { @Test void passes() {} }");
    try (Watching watch = watch("--quick")) {
      assertThat(watch.until("--quick")).contains("is not a setting, a class");
      assertThat(watch.exitCode()).isEqualTo(2);
    }
    try (Watching watch = watch("sample.ATest#passes", "sample.Missing")) {
      assertThat(watch.nextRun()).contains("FAIL sample.Missing", "1 passed, 1 failed");
    }
  }
}
