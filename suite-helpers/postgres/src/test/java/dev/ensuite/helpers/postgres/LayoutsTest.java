package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Folders.LOG;
import static dev.ensuite.helpers.postgres.Folders.folder;
import static dev.ensuite.helpers.postgres.Folders.load;
import static dev.ensuite.helpers.postgres.Folders.log;
import static dev.ensuite.helpers.postgres.Folders.logs;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Folders as tools outside the JVM, and people, lay them out. */
@TestSuite(parallel = true)
class LayoutsTest {
  private static final String UP = LOG + "\n" + logs("up") + "\n";
  private static final String DOWN = "DROP TABLE log; 'not even SQL\n";

  @Test
  void onlyTheUpPartRuns(TestGroup t) {
    String function =
        "CREATE FUNCTION f() RETURNS text AS $$ BEGIN RETURN 'up'; END; $$ LANGUAGE plpgsql";
    String call = "INSERT INTO log (line) VALUES (f());\n";
    Map.of(
            "goose",
            "-- +goose Up\n"
                + LOG
                + "\n-- +goose StatementBegin\n"
                + function
                + "\n-- +goose StatementEnd\n"
                + call
                + "-- +goose Down\n"
                + DOWN,
            "sql-migrate, down first",
            "-- +migrate Down\n" + DOWN + "-- +migrate Up\n" + UP,
            "dbmate",
            "-- migrate:up\n" + UP + "-- migrate:down transaction:false\n" + DOWN,
            "MyBatis",
            "-- // First\nCREATE TABLE ${changelog} (id int);"
                + LOG
                + "\n-- @DELIMITER |\n"
                + function
                + "|\n-- @DELIMITER ;\n"
                + call
                + "-- //@UNDO\n"
                + DOWN,
            "Play",
            "# A schema that isn't SQL yet\n\n# --- !Ups\n"
                + LOG
                + function.replace(";", ";;")
                + ";"
                + call
                + "# --- !Downs\n"
                + DOWN,
            "node-pg-migrate",
            "-- Up Migration\n" + UP + "-- Down Migration\n" + DOWN,
            "tern",
            UP + "---- create above / drop below ----\n" + DOWN,
            "CRLF",
            ("-- +goose up\n" + UP + "--  +goose DOWN \n" + DOWN).replace("\n", "\r\n"))
        .forEach(
            (tool, text) ->
                t.parallel(tool, s -> assertThat(load(s, "1.sql", text)).containsExactly("up")));
  }

  @Test
  void aFileMaySayThatItWantsNoTransaction(TestGroup t) {
    String sql =
        LOG
            + "\n"
            + "INSERT INTO log (line) SELECT pg_current_xact_id();\n"
            + "UPDATE log SET line = (line = pg_current_xact_id()::text);";
    List<List<String>> folders =
        List.of(
            List.of("1_a.sql", "-- +goose NO TRANSACTION\n-- +goose Up\n" + sql),
            List.of("1_a.sql", "-- +migrate Up notransaction\n" + sql),
            List.of("1_a.sql", "-- migrate:up transaction:false\n" + sql),
            List.of("1_a/up.sql", sql, "1_a/metadata.toml", "run_in_transaction = false"));
    for (List<String> files : folders) {
      t.parallel(
          "none", s -> assertThat(load(s, files.toArray(String[]::new))).containsExactly("false"));
    }
    t.parallel("one", s -> assertThat(load(s, "1_a.sql", sql)).containsExactly("true"));
  }

  /** In each layout the first script makes the log, and the others write their own names in it. */
  @Test
  void scriptsRunInTheirToolsOrderAndUndoScriptsNever(TestGroup t) {
    Map<String, String> layouts = new LinkedHashMap<>();
    layouts.put(
        "Prisma",
        "0_init/migration.sql 20240101120000_a/migration.sql 20240102120000_b/migration.sql |"
            + " 0_init/down.sql migration_lock.toml");
    layouts.put(
        "Diesel",
        "00000000000000_setup/up.sql 20190101000000_a/up.sql 2019-02-26-002946_b/up.sql"
            + " 20200101000000_c/up.sql | 00000000000000_setup/down.sql");
    layouts.put("Play", "default/1.sql default/2.sql default/10.sql");
    layouts.put("ends in down", "V1__a.sql V2__scale_up.sql V3__scale_down.sql V4__countdown.sql");
    layouts.put(
        "pairs",
        "1_a_up.sql 2_b.sql 3_make-up.sql 4_shut_down.sql | 1_a_down.sql 2_b_rollback.sql"
            + " 3_drop-down.sql");
    layouts.put("postgrator", "001.do.a.sql 002.do.sql | 001.undo.a.sql 002.undo.sql");
    layouts.put("undo folder", "up/1_a.sql up/2_b.sql | down/1_a.sql");
    layouts.put("by release", "1.9/01_a.sql 1.9/02_b.sql 1.10/01_c.sql");
    layouts.put("numbers run across folders", "b/01_a.sql a/02_b.sql b/03_c.sql");
    layouts.put("numbers in a tie", "1_1_a.sql 1_2_b.sql 1_10_c.sql");
    layouts.put("Spring", "schema.sql data.sql | schema-h2.sql README.md 2024-notes.txt");
    layouts.put("rows by any name", "tables.sql items.sql");
    layouts.put("folders", "schema/01_a.sql schema/02_b.sql data/01_c.sql");
    layouts.put("set aside", "V1__a.sql V2__b.sql | V2__b.sql.bak V3__c.sql.disabled V2__b.md");
    layouts.forEach(
        (name, layout) ->
            t.parallel(
                name,
                s -> {
                  String[] parts = layout.split(" \\| ");
                  List<String> scripts = List.of(parts[0].split(" "));
                  for (String script : scripts) {
                    folder(s, script, script.equals(scripts.get(0)) ? LOG : logs(script));
                  }
                  for (String other : parts.length > 1 ? parts[1].split(" ") : new String[0]) {
                    folder(s, other, "wrong");
                  }
                  assertThat(load(s)).isEqualTo(scripts.subList(1, scripts.size()));
                }));
  }

  @Test
  void filesWithoutVersionsKeepAnOrderThatWorks(TestScope t) throws Exception {
    assertThat(
            load(
                t,
                "data.sql",
                logs("data"),
                "extensions.sql",
                "CREATE EXTENSION citext",
                "schema.sql",
                "CREATE TABLE log (id serial, line citext)",
                "seed.sql",
                logs("seed")))
        .containsExactly("data", "seed");
  }

  @Test
  void aScriptBesideFoldersRunsIfItStillCan(TestGroup t) {
    t.run(
        "a seed",
        s ->
            assertThat(load(s, "1_a/up.sql", LOG, "seed.sql", logs("seed")))
                .containsExactly("seed"));
    t.run(
        "stale",
        s ->
            assertThat(load(s, "1_a/up.sql", UP, "old.sql", logs("old") + "wrong"))
                .containsExactly("up"));
  }

  @Test
  void aMigrationMayTouchItsToolsHistory(TestScope t) throws Exception {
    assertThat(
            load(
                t,
                "1_a/up.sql",
                UP
                    + "COMMENT ON TABLE __diesel_schema_migrations IS 'x'; DELETE FROM"
                    + " \"_prisma_migrations\"; CREATE TABLE schema_migrations (own int); INSERT"
                    + " INTO schema_migrations (own) VALUES (1); INSERT INTO log (line) SELECT"
                    + " count(*) FROM public.goose_db_version"))
        .containsExactly("up", "0");
  }

  @Test
  void sqitchHasAPlan(TestScope t) throws Exception {
    assertThat(
            load(
                t,
                "sqitch.plan",
                "%project=p\n\nlog 2024\nfill [log] 2024\n@v1 2024\nfill [fill@v1] 2025",
                "deploy/log.sql",
                LOG,
                "deploy/fill@v1.sql",
                logs("first"),
                "deploy/fill.sql",
                logs("reworked"),
                "verify/log.sql",
                "wrong"))
        .containsExactly("first", "reworked");
  }

  @Test
  void myBatisHasABootstrapAndVariables(TestScope t) throws Exception {
    folder(
        t,
        "environments/development.properties",
        "word=hello",
        "scripts/bootstrap.sql",
        LOG,
        "scripts/001_a.sql",
        logs("${word} ${unknown}") + "\n-- //@UNDO\n" + DOWN);
    assertThat(log(t, new Postgres().migrate(t.tempDir() + "/scripts")))
        .containsExactly("hello ${unknown}");
  }

  @Test
  void foldersWithCommasShareOneOrder(TestScope t) throws Exception {
    Path root = folder(t, "a/1_a.sql", LOG, "b/2_b.sql", logs("2"), "a/3_c.sql", logs("3"));
    assertThat(log(t, new Postgres().migrate(root + "/a, filesystem:" + root + "/b")))
        .containsExactly("2", "3");
  }
}
