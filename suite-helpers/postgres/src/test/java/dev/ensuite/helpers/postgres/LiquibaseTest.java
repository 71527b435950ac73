package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static dev.ensuite.helpers.postgres.Folders.LOG;
import static dev.ensuite.helpers.postgres.Folders.assertRefused;
import static dev.ensuite.helpers.postgres.Folders.folder;
import static dev.ensuite.helpers.postgres.Folders.hide;
import static dev.ensuite.helpers.postgres.Folders.log;
import static dev.ensuite.helpers.postgres.Folders.logs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestSuite;
import java.util.List;
import java.util.Map;

/** Liquibase's change logs, with the tool and without it. */
@TestSuite(parallel = true)
class LiquibaseTest {
  private static final String FORMATTED = "--liquibase formatted sql\n--changeset test:1\n";

  @Test
  void aMasterRunsByItsNameOrItsFolders(TestGroup t) {
    for (String root : List.of("", "classpath:/", "src/test/resources/")) {
      for (String file : List.of("", "/db.changelog-master.yaml")) {
        String location = root + "changelog" + file;
        t.parallel(
            location,
            s -> assertThat(log(s, new Postgres().migrate(location))).containsExactly("filled"));
      }
    }
  }

  @Test
  void withoutTheToolItIsNamed(TestGroup t) {
    hide("liquibase");
    for (String location :
        List.of("changelog", "changelog/db.changelog-master.yaml", "changelog/parts/fill.sql")) {
      t.run(location, s -> assertRefused(s, location, "org.liquibase:liquibase-core"));
    }
  }

  @Test
  void plainSqlNeedsNoTool(TestGroup t) {
    String include = "  - include:\n      relativeToChangelogFile: true\n      file: ";
    Map<String, List<String>> folders =
        Map.of(
            "a series",
            List.of(
                "2_a.sql",
                FORMATTED + LOG,
                "10_b.sql",
                FORMATTED + logs("b") + "\n--rollback wrong"),
            "a list",
            List.of(
                "master.yml",
                "databaseChangeLog:\n" + include + "z.sql\n" + include + "b.sql\n",
                "z.sql",
                LOG,
                "b.sql",
                logs("b")));
    folders.forEach(
        (name, files) -> {
          for (boolean tool : List.of(true, false)) {
            t.parallel(
                name + " " + tool,
                s -> {
                  if (!tool) {
                    hide("liquibase");
                  }
                  Postgres db =
                      new Postgres().migrate(folder(s, files.toArray(String[]::new)).toString());
                  assertThat(log(s, db)).containsExactly("b");
                  assertThat(
                          run(
                              db.dataSource(s),
                              "SELECT to_regclass('databasechangelog') IS NOT NULL"))
                      .containsExactly(tool ? "t" : "f");
                });
          }
        });
  }

  @Test
  void aFolderThatLeavesDoubtIsRefused(TestGroup t) {
    String log =
        "databaseChangeLog:\n  - changeSet: {id: 1, author: a, changes: [sql: {sql: wrong}]}";
    t.run(
        "two",
        s ->
            assertRefused(
                s, folder(s, "a.yml", log, "b.yml", log).toString(), "Name the master change log"));
    t.run(
        "forgotten",
        s ->
            assertRefused(
                s,
                folder(s, "master.yml", log, "002_b.sql", LOG).toString(),
                "002_b.sql looks like a migration"));
    t.run(
        "fails",
        s ->
            assertRefused(
                s, folder(s, "master.yml", log).toString(), "master.yml::1::a", "syntax error"));
  }
}
