package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static dev.ensuite.helpers.postgres.Folders.LOG;
import static dev.ensuite.helpers.postgres.Folders.assertRefused;
import static dev.ensuite.helpers.postgres.Folders.folder;
import static dev.ensuite.helpers.postgres.Folders.hide;
import static dev.ensuite.helpers.postgres.Folders.load;
import static dev.ensuite.helpers.postgres.Folders.log;
import static dev.ensuite.helpers.postgres.Folders.logs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flywaydb.core.Flyway;

/** Flyway's folders, with the tool and without it. */
@TestSuite(parallel = true)
class FlywayTest {
  private static final String HISTORY = "SELECT to_regclass('flyway_schema_history') IS NOT NULL";

  private static void bothWays(
      TestGroup t, String name, boolean byFlyway, List<String> expected, String... files) {
    for (boolean tool : List.of(true, false)) {
      t.parallel(
          name + (tool ? " with Flyway" : " without"),
          s -> {
            if (!tool) {
              hide("flywaydb");
            }
            Postgres db = new Postgres().migrate(folder(s, files).toString());
            assertThat(log(s, db)).isEqualTo(expected);
            assertThat(run(db.dataSource(s), HISTORY))
                .containsExactly(tool && byFlyway ? "t" : "f");
          });
    }
  }

  @Test
  void callbacksAndBaselinesRunAsFlywayRunsThem(TestGroup t) {
    bothWays(
        t,
        "callbacks",
        true,
        List.of(
            "before",
            "1",
            "each",
            "versioned",
            "a b",
            "each",
            "a b c",
            "each",
            "applied",
            "after",
            "after too"),
        "beforeValidate.sql",
        LOG,
        "beforeMigrate.sql",
        logs("before"),
        "V1__a.sql",
        logs("1"),
        "afterEachMigrate.sql",
        logs("each"),
        "afterVersioned.sql",
        logs("versioned"),
        "z/R__a_b.sql",
        logs("a b"),
        "R__a_b_c.sql",
        logs("a b c"),
        "afterMigrateApplied.sql",
        logs("applied"),
        "afterMigrate.sql",
        logs("after"),
        "afterMigrate__too.sql",
        logs("after too"),
        "afterMigrateError.sql",
        "wrong",
        "beforeClean.sql",
        "wrong",
        "U1__a.sql",
        "wrong");
    bothWays(
        t,
        "baseline",
        true,
        List.of("B3", "4"),
        "V1__a.sql",
        "wrong",
        "B2__a.sql",
        "wrong",
        "V3__a.sql",
        "wrong",
        "B3__a.sql",
        LOG + logs("B3"),
        "V4__a.sql",
        logs("4"));
  }

  @Test
  void whatLoadsWithoutFlywayLoadsWithIt(TestGroup t) {
    bothWays(
        t,
        "outside a transaction",
        true,
        List.of("1"),
        "V1__a.sql",
        LOG + logs("1") + "CREATE INDEX CONCURRENTLY ON log (id);",
        "V2__a.sql",
        "DO $$ BEGIN EXECUTE 'COM' || 'MENT ON TABLE log IS NULL'; END $$; VACUUM;",
        "V2__a.sql.conf",
        "executeInTransaction=false");
    bothWays(
        t,
        "a template",
        true,
        List.of("Hello ${name}"),
        "V1__a.sql",
        "-- ${comment}\n" + LOG + logs("Hello ${name}"));
    bothWays(
        t,
        "no placeholders",
        true,
        List.of("${name}"),
        "V1__a.sql",
        LOG + logs("${name}"),
        "flyway.conf",
        "flyway.placeholderReplacement=false\nflyway.url=jdbc:nowhere");
    bothWays(
        t,
        "a dump as the first",
        true,
        List.of("1"),
        "V1__a.sql",
        LOG + "ALTER TABLE log OWNER TO flyway_dump_owner;\n" + logs("1"));
    bothWays(
        t,
        "a name that Flyway skips",
        false,
        List.of("2"),
        "V1__a.sql",
        LOG,
        "V2_a.sql",
        logs("2"));
    bothWays(
        t,
        "text that Flyway refuses",
        false,
        List.of("1"),
        "V1__a.sql",
        "\\echo hello\n" + LOG + logs("1"));
  }

  @Test
  void whatOnlyFlywayDoesIsLeftToItOrNamesIt(TestGroup t) {
    Map.of(
            "line 1 has the placeholder ${word}",
            List.of(
                "V1__a.sql", LOG + logs("${word}"), "flyway.conf", "flyway.placeholders.word=done"),
            "has the placeholder ${flyway:defaultSchema}",
            List.of(
                "V1__a.sql", LOG + logs("done").replace(" log", " ${flyway:defaultSchema}.log")),
            "is a callback for each statement",
            List.of("V1__a.sql", LOG, "afterEachMigrateStatement.sql", logs("done")),
            "is configured with flyway.target",
            List.of(
                "V1__a.sql",
                LOG + logs("done"),
                "V2__b.sql",
                "wrong",
                "flyway.conf",
                "flyway.target=1"),
            "V1__a.sql.conf sets encoding",
            List.of("V1__a.sql", LOG + logs("done"), "V1__a.sql.conf", "encoding=ISO-8859-1"))
        .forEach(
            (reason, files) ->
                t.parallelGroup(
                    reason,
                    g -> {
                      String location = folder(g, files.toArray(String[]::new)).toString();
                      assertThat(load(g)).containsExactly("done");
                      hide("flywaydb");
                      g.run(
                          "without",
                          s -> assertRefused(s, location, reason, "org.flywaydb:flyway-core"));
                    }));
  }

  @Test
  void javaMigrationsRunInTheirPlace(TestScope t) throws Exception {
    assertThat(log(t, new Postgres().migrate("javamigration"))).containsExactly("Java", "SQL");
    assertThat(log(t, new Postgres().migrate("src/test/resources/javamigration")))
        .containsExactly("Java", "SQL");
    hide("flywaydb");
    assertRefused(
        t, "javamigration", "V2__Seed.class is a Java migration", "flyway-database-postgresql");
  }

  @Test
  void aPlaceholderNeedsAValueAndTheRunMayGiveIt(TestScope t) throws Exception {
    String location = folder(t, "V1__a.sql", "\nCREATE TABLE ${table} ()").toString();
    assertRefused(t, location, "V1__a.sql, line 2", "flyway.placeholders.table");
    Map<String, String> settings = new HashMap<>(Db.sameServer(t));
    settings.putAll(Map.of("location", location, "flyway.placeholders.table", "items"));
    assertThat(Ensuite.run(settings, Folders.Loads.class).passed()).isTrue();
  }

  @Test
  void aFileThatFlywayWouldSkipIsAnErrorWhereFlywayMustRun(TestScope t) throws Exception {
    Path folder = folder(t, "V1__a.sql", LOG + logs("${flyway:user}"), "V2_b.sql", logs("2"));
    assertRefused(t, folder.toString(), "Flyway would not run", "V2_b.sql");
  }

  @Test
  void theApplicationsOwnFlywayFindsNothingToDoAndFoldersChain(TestScope t) throws Exception {
    Path root = folder(t, "main/V1__a.sql", LOG + logs("main"), "seed/V1__b.sql", logs("seed"));
    Postgres db = new Postgres().migrate(root + "/main").migrate(root + "/seed");
    assertThat(log(t, db)).containsExactly("main", "seed");
    assertThat(
            Flyway.configure()
                .dataSource(db.dataSource(t))
                .locations("filesystem:" + root + "/main")
                .load()
                .migrate()
                .migrationsExecuted)
        .isZero();
  }

  @Test
  void codeThatCallsFlywayMayFollowAFolder(TestScope t) throws Exception {
    Path root = folder(t, "a/V1__a.sql", LOG + logs("folder"), "b/V1__b.sql", logs("code"));
    Migration code =
        source ->
            Flyway.configure()
                .dataSource(source)
                .locations("filesystem:" + root + "/b")
                .baselineOnMigrate(true)
                .baselineVersion("0")
                .load()
                .migrate();
    assertThat(log(t, new Postgres().migrate(root + "/a").migrate(code)))
        .containsExactly("folder", "code");
  }
}
