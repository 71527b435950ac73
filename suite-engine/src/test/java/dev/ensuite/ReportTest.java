package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectUniqueId;

import dev.ensuite.internal.report.ReportFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.launcher.LauncherSession;

class ReportTest {
  static final String MARKUP =
      "</script><!--<img src=x onerror=document.title='run'>/*script*/ \"\\ \u2028é";

  @TempDir Path dir;

  static class Mixed {
    BeforeTest slow =
        (ctx, t) -> {
          Thread.sleep(30);
          t.cleanup(() -> {});
          return ctx;
        };

    @Test
    void cases(TestGroup t) {
      t.log("from the group");
      t.parallel("fine", s -> s.log("unseen"));
      t.parallel(
          MARKUP,
          s -> {
            s.log("logged " + MARKUP);
            System.out.println("printed");
            s.error("failed " + MARKUP);
          });
      t.run("later", s -> s.skip("not today"));
    }
  }

  static class Fine {
    @Test
    void passes() {}
  }

  static class BadStop {
    @Test
    void passes(TestScope t) {
      t.shared(Key.named("server"), run -> run.manage(() -> run.error("cannot stop")));
    }
  }

  static class Halting {
    @Test
    void halts() {
      Runtime.getRuntime().halt(9);
    }
  }

  static class Flaky {
    static int runs;

    @Test
    void flakes(TestScope t) {
      t.check(() -> runs++ % 2 == 1);
    }

    @Test
    void passes() {}
  }

  static class Huge {
    @Test
    void many(TestGroup t) {
      for (int i = 0; i < 100_000; i++) {
        t.run("case " + i, s -> {});
      }
    }
  }

  private static void report(Path folder, Class<?>... suites) {
    Ensuite.run(Map.of("ensuite.report", folder.toString()), suites);
  }

  private String file(Class<?> suite) {
    return suite.getName() + ".json";
  }

  @Spec
  void thePageShowsFailuresWithTheirLogsAsText() throws Exception {
    Launch.of(Mixed.class, Fine.class).with("report", dir).run();
    assertThat(Files.readString(dir.resolve(file(Mixed.class))))
        .startsWith("{\"format\":\"ensuite-report\",\"version\":1,")
        .contains("\"hook\":\"cleanup\",\"calls\":1,")
        .doesNotContain("unseen");
    assertThat(
            Browser.ask(
                dir,
                "return [document.title, document.images.length, text('#totals, #failures,"
                    + " #helpers')]"))
        .startsWith("Ensuite report: failed,0,1 failed 2 passed 1 skipped 2 suites")
        .contains(
            "Mixed / cases / " + MARKUP,
            "failed " + MARKUP,
            "logged " + MARKUP,
            "printed",
            "from the group",
            "mvn test -Dtest='ReportTest$Mixed'",
            "lambda slow");
  }

  static class Starting {
    BeforeSuite waiting =
        (ctx, t) -> {
          t.shared(Key.named("server"), run -> run.manage(() -> {}));
          Thread.sleep(300);
          t.reportStart("server", MARKUP, Duration.ofMillis(300), "none was idle");
          return ctx;
        };

    @Test
    void passes() {}
  }

  @Spec
  void aStartIsShownAsItselfAndNotAsItsHelpersTime() throws Exception {
    report(dir.resolve("shard"), Starting.class);
    assertThat(new ReportFolder(dir).merge(List.of(dir.resolve("shard")))).isEmpty();
    assertThat(
            Browser.ask(
                dir,
                "const all = model.runs[0].scopes[0].took;"
                    + " return [text('#starts td'), model.helpers[0].before <= all - 299000]"))
        .isEqualTo(MARKUP + " none was idle|server|300 ms,true");
  }

  @Spec
  void searchThemeAndTimelineWorkByKeyboard() throws Exception {
    report(dir, Mixed.class, Fine.class);
    assertThat(
            Browser.ask(
                dir,
                """
                const seen = [];
                const look = () => byId('timeline').toDataURL() + getComputedStyle(document.body).color;
                const changes = key => { const before = look(); press(key); return look() !== before; };
                press('j'); seen.push(document.activeElement.tagName, changes('t'));
                byId('timeline').focus(); seen.push(changes('+'), changes('ArrowRight'), changes('0'));
                press('/'); seen.push(document.activeElement.id);
                type('NOT today'); seen.push(text('#tests td:nth-child(2)'), text('#failures'));
                press('Escape'); seen.push(text('#tests td:nth-child(2)'));
                const test = model.runs[0].scopes.find(scope => scope.name === 'cases');
                return [...seen, test.times[1] - test.times[0] >= 30000];
                """))
        .isEqualTo(
            "SUMMARY,true,true,true,true,search,skipped,None,passed|passed|failed|skipped,true");
  }

  @Spec
  void aHugeRunMakesFewElements() throws Exception {
    report(dir, Huge.class);
    assertThat(
            Browser.ask(
                dir,
                "const made = document.querySelectorAll('*').length; type('case 99999'); return"
                    + " [made < 2000, text('#totals .passed, #tests td:first-child')]"))
        .startsWith("true,100,000 passed|Huge / many / case 99999");
  }

  @Spec
  void aKilledRunKeepsWhatItFinishedAndIsNotShownAsPassed() throws Exception {
    assertThat(
            Jvm.start(
                    dir,
                    "dev.ensuite.Ensuite",
                    "-Densuite.report=" + dir,
                    Fine.class.getName(),
                    Halting.class.getName())
                .exitCode())
        .isEqualTo(9);
    assertThat(
            Jvm.start(
                    dir,
                    "-cp",
                    "target/classes",
                    "dev.ensuite.Ensuite",
                    "--merge-reports",
                    dir.toString(),
                    dir.toString())
                .exitCode())
        .isZero();
    assertThat(Browser.ask(dir, "return text('#verdict, #totals .passed, #problems')"))
        .startsWith("incomplete|1 passed|1 of 1 runs did not end");
  }

  @Spec
  void theRunsOwnFailureIsShownUntilItsSuitesAreReplaced() throws Exception {
    report(dir, BadStop.class);
    assertThat(Browser.ask(dir, "return text('#verdict, summary')"))
        .startsWith("failed|The run")
        .contains("cannot stop");
    Ensuite.run(
        Map.of("ensuite.report", dir.toString(), "ensuite.run", "BadStop/missing"), BadStop.class);
    assertThat(Files.readString(dir.resolve("index.html"))).doesNotContain("cannot stop");
  }

  @Spec
  void aRerunAddsToItsSuitesFile() throws Exception {
    try (LauncherSession session = Launch.openSession()) {
      String id =
          Launch.of(Flaky.class)
              .with("report", dir)
              .runIn(session)
              .node("flakes")
              .id()
              .getUniqueId();
      Launch.selecting(selectUniqueId(id)).runIn(session).assertPassed();
    }
    assertThat(Browser.ask(dir, "return text('#totals, summary')"))
        .contains("0 failed 1 flaky 1 passed", "passed on a rerun");
  }

  @Spec
  void foldersMergeAndBadFilesAreNamed() throws Exception {
    Path other = dir.resolve("other");
    Path all = dir.resolve("all");
    report(other, Fine.class);
    String good = Files.readString(other.resolve(file(Fine.class)));
    Files.writeString(other.resolve("cut.json"), good.substring(0, good.length() / 2));
    Files.writeString(other.resolve("deep.json"), "[".repeat(100_000));
    Files.writeString(other.resolve("loop.json"), good.replace("\"parent\":0", "\"parent\":1"));
    Files.writeString(other.resolve("newer.json"), good.replace("\"version\":1", "\"version\":2"));
    Jvm merge =
        Jvm.start(
            dir,
            "dev.ensuite.Ensuite",
            "--merge-reports",
            all.toString(),
            other.toString(),
            "src/test/resources/report-v1");
    assertThat(merge.exitCode()).isEqualTo(2);
    assertThat(merge.output())
        .contains(
            "cut.json is damaged",
            "deep.json is damaged",
            "loop.json is damaged",
            "newer.json has format version 2");
    assertThat(all.resolve("shop.StoredTest.json"))
        .hasSameTextualContentAs(Path.of("src/test/resources/report-v1/shop.StoredTest.json"));
    assertThat(Browser.ask(all, "return text('#totals, #problems, #failures')"))
        .contains("1 failed 2 passed 1 skipped 2 suites in 2 runs", "newer.json", "in €", "paying");
  }

  @Spec
  void aReportThatCannotBeWrittenOnlyWarns() throws Exception {
    Path file = Files.createFile(dir.resolve("taken"));
    assertThat(Launch.of(Fine.class).with("report", file).run().assertPassed().console())
        .contains("Ensuite warning: cannot write the report in " + file);
  }
}
