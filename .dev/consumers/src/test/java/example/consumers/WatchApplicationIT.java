package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A Spring application under {@code mvn ensuite:watch}. One start serves all, as it is slow. */
@Tag("matrix")
class WatchApplicationIT {
  private static final String TEST =
      """
      @org.springframework.boot.test.context.SpringBootTest(properties = "word=%s")
      @dev.ensuite.helpers.spring.Sandbox
      class LevelTest {
        dev.ensuite.helpers.postgres.Postgres db;
        @org.springframework.beans.factory.annotation.Autowired org.springframework.context.ApplicationContext app;
        @Test void runs() { %s }
      }
      """;

  private static final String MEASURE =
      """
      System.gc();
      var jvm = Runtime.getRuntime();
      System.out.println("level " + (jvm.totalMemory() - jvm.freeMemory() >> 20) + " "
          + Thread.getAllStackTraces().size() + " "
          + app.getBean(org.springframework.jdbc.core.JdbcTemplate.class)
              .queryForObject("SELECT count(*) FROM pg_stat_activity", int.class));
      """;

  @TempDir Path dir;
  private Sources sources;

  @Test
  void theApplicationStaysUpOnlyWhereThatIsSafe() throws Exception {
    Project project = Project.copy("spring", dir);
    Sources.delete(dir.resolve("src"));
    Path pom = dir.resolve("pom.xml");
    Files.writeString(
        pom,
        Files.readString(pom)
            .replace("BOOT", "3.5.16")
            .replaceFirst(
                "</project>",
                "<build><plugins>" + DocsIT.manual("watch", "xml") + "</plugins></build>$0"));
    Files.writeString(
        Files.createDirectories(dir.resolve("src/test/java")).resolve("PathTest.java"),
        "class PathTest { @org.junit.jupiter.api.Test void prints() { System.out.println(\"path \""
            + " + System.getProperty(\"java.class.path\") + \" \" + System.getProperty(\"given\"));"
            + " } }");
    String options = " -Dgiven=yes -Dlogging.level.root=warn -Dspring.main.banner-mode=off";
    try (Watching watch = new Watching(project.launcher("mvn ensuite:watch" + options))) {
      String path = watch.nextRun().replaceFirst("(?s).*path (\\S+) yes.*", "$1");
      sources = new Sources(dir, path.split(File.pathSeparator, 3)[2]);
      new Edits(sources, true, 3).run(watch, 1);
      stateInABeanOrAStaticFieldIsNotKept(watch);
      aServiceWithOptionsIsMadeAnew(watch);
      fiftyRunsLeaveNothing(watch);

      List<ProcessHandle> all = watch.process.descendants().toList();
      watch.process.children().forEach(ProcessHandle::destroyForcibly);
      watch.process.toHandle().destroyForcibly();
      Watching.assertAllEnd(all);
    }
  }

  private String run(Watching watch, String word, String body) throws Exception {
    sources.test.put("LevelTest", TEST.formatted(word, body));
    sources.build();
    String output = watch.nextRun();
    assertThat(output).contains("1 passed, 0 failed");
    return output;
  }

  private void stateInABeanOrAStaticFieldIsNotKept(Watching watch) throws Exception {
    sources.test.clear();
    sources.main.put(
        "Tally",
        "@org.springframework.stereotype.Component public class Tally { public static int all;"
            + " public final List<String> own = new ArrayList<>(); }");
    String inBean =
        "var own = app.getBean(Tally.class).own; assertEquals(0, own.size()); own.add(\"\");";
    run(watch, "a", inBean);
    assertThat(run(watch, "a", "assertEquals(1, ++Tally.all);" + inBean))
        .contains("sample.Tally.own has changed");
    assertThat(run(watch, "a", "assertEquals(0, Tally.all);"))
        .contains("sample.Tally.all has changed");
    String word = "assertEquals(\"b\", app.getEnvironment().getProperty(\"word\"));";
    assertThat(run(watch, "b", word)).doesNotContain("starts again");
  }

  private void aServiceWithOptionsIsMadeAnew(Watching watch) throws Exception {
    String field =
        "static dev.ensuite.helpers.postgres.Postgres db = new"
            + " dev.ensuite.helpers.postgres.Postgres().migrate(db -> new"
            + " org.springframework.jdbc.core.JdbcTemplate(db).execute(\"%s\"));";
    String body = "app.getBean(org.springframework.jdbc.core.JdbcTemplate.class).execute(\"%s\");";
    for (String schema : List.of("first", "second")) {
      sources.test.put(
          "LevelTest",
          TEST.formatted("b", body.formatted("DROP SCHEMA " + schema))
              .replaceFirst("dev\\S+ db;", field.formatted("CREATE SCHEMA " + schema)));
      sources.build();
      assertThat(watch.nextRun())
          .contains("Postgres comes from a test's code", "1 passed, 0 failed");
    }
  }

  private void fiftyRunsLeaveNothing(Watching watch) throws Exception {
    List<Integer> early = List.of();
    List<Integer> late = List.of();
    for (int i = 1; i <= 55; i++) {
      if (i % 5 == 0) {
        sources.main.put("Other", "class Other { int edition" + i + "; }");
      }
      String output = run(watch, "b", MEASURE + "int edition = " + i + ";");
      assertThat(output).doesNotContain("afresh");
      String level = output.replaceFirst("(?s).*level ([\\d ]+).*", "$1");
      late = Stream.of(level.split(" ")).map(Integer::valueOf).toList();
      early = i == 5 ? late : early;
    }
    System.out.println("MB, threads and connections: " + early + ", and 50 runs later " + late);
    assertThat(late.get(0)).as("MB of heap").isLessThan(early.get(0) * 11 / 10 + 3);
    assertThat(late.get(1)).as("threads").isLessThan(early.get(1) + 5);
    assertThat(late.get(2)).as("connections").isLessThan(early.get(2) + 3);
  }
}
