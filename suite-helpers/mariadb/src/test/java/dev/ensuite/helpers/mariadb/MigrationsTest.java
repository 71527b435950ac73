package dev.ensuite.helpers.mariadb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

class MigrationsTest {
  @Test
  void aDumpLoadsAsItWasWritten(TestGroup t) {
    Db.needsMariaDb(t);
    MariaDb original = t.use(Db.rich());
    for (String option : List.of("--opt", "--databases", "--hex-blob", "--no-autocommit")) {
      t.run(
          option,
          s -> {
            byte[] dump =
                Db.dump(
                    s,
                    original.address(s),
                    option,
                    "--ignore-table=" + original.address(s).database() + ".prices");
            String foreign =
                new String(dump, ISO_8859_1)
                    .replaceAll("DEFINER=`\\w+`@`%`", "DEFINER=`root`@`localhost`")
                    .replace("`test`", "`shop`")
                    .replace(option.equals("--databases") ? "\0" : "`shop`.", "");
            MariaDb loaded =
                s.use(
                    new MariaDb()
                        .migrate(
                            Files.writeString(s.tempDir().resolve("dump.sql"), foreign, ISO_8859_1)
                                .toString()));
            for (String table : List.of("owners", "visits", "`odd-types`", "audit")) {
              String sql = "CHECKSUM TABLE " + table;
              assertThat(Sql.rows(loaded.dataSource(s).getConnection(), sql).get(0).get(1))
                  .as(table)
                  .isEqualTo(Sql.rows(original.dataSource(s).getConnection(), sql).get(0).get(1));
            }
            Db.run(loaded.dataSource(s), "INSERT INTO pets (owner) VALUES (1)");
            assertThat(loaded.changes(s).inserted("audit")).hasSize(2);
            assertThat(Db.run(loaded.dataSource(s), "SELECT next_of(n) FROM a_count"))
                .containsExactly("3");
          });
    }
  }

  @Test
  void aLatin1DumpKeepsTextAndBytesApart(TestScope t) throws Exception {
    Path file =
        Files.writeString(
            t.tempDir().resolve("old.sql"),
            "-- MySQL dump 10.13\n"
                + "/*!40101 SET NAMES latin1 */;\n"
                + "SET @@SESSION.SQL_LOG_BIN= 0;\n"
                + "SET @@GLOBAL.GTID_PURGED=/*!80000 '+'*/ '';\n"
                + "CREATE TABLE a (t text COMMENT 'é', b blob) COLLATE=utf8mb4_0900_ai_ci;\n"
                + "INSERT INTO a VALUES ('caf\u00e9\\'',_binary '\u00ff\\0\u00c3\u00a9');\n",
            ISO_8859_1);
    MariaDb db = t.use(new MariaDb().migrate(file.toString()));
    assertThat(Db.run(db.dataSource(t), "SELECT concat(t, hex(b)) FROM a"))
        .containsExactly("café'FF00C3A9");
  }

  @Test
  void aScriptLoadsInTheCharacterSetThatItDeclares(TestGroup g) throws Exception {
    // The second byte of 表 and of 功 is that of a backslash.
    Map<String, List<String>> cases =
        Map.of(
            "latin1",
            List.of("windows-1252", "Köln"),
            "'cp1251'",
            List.of("windows-1251", "Київ"),
            "cp932",
            List.of("windows-31j", "表"),
            "big5",
            List.of("Big5", "功"));
    for (Map.Entry<String, List<String>> each : cases.entrySet()) {
      g.run(
          each.getKey(),
          t -> {
            String text = each.getValue().get(1);
            Path file =
                Files.writeString(
                    Files.createTempFile(t.tempDir(), "towns", ".sql"),
                    "SET NAMES "
                        + each.getKey()
                        + ";\nCREATE TABLE towns (name text, b text DEFAULT ('"
                        + text
                        + "'));\nINSERT INTO towns (name) VALUES ('"
                        + text
                        + "');\n"
                        + "DELIMITER\n$$\nUPDATE towns SET name = concat(name, '"
                        + text
                        + "') $$\nDELIMITER\n;\n",
                    Charset.forName(each.getValue().get(0)));
            MariaDb db = t.use(new MariaDb().migrate(file.toString()));
            assertThat(Db.run(db.dataSource(t), "SELECT concat(name, b) FROM towns"))
                .containsExactly(text.repeat(3));
          });
    }
  }

  @Test
  void routinesNeedNoDelimiter(TestScope t) throws Exception {
    MariaDb db =
        t.use(
            new MariaDb()
                .migrate(
                    Db.folder(
                        t,
                        "001_a.sql",
                        """
                        -- +goose Up
                        CREATE DATABASE IF NOT EXISTS shop CHARACTER SET latin1; USE shop;
                        CREATE TABLE shop.shop (id int, end int, begin int); # a comment; with a quote '
                        CREATE TRIGGER bare BEFORE INSERT ON shop.shop FOR EACH ROW
                          IF NEW.id < 0 THEN SET NEW.id = 1--1; SET NEW.end = 5; END IF;
                        -- +goose StatementBegin
                        CREATE PROCEDURE fill() BEGIN
                          DECLARE n int DEFAULT CASE WHEN true THEN -1 END;
                          WHILE n < 0 DO INSERT INTO shop (id) VALUES (n); SET n = n + 1; END WHILE;
                        END;
                        -- +goose StatementEnd
                        CALL shop.fill();
                        CREATE VIEW seen AS SELECT shop.id FROM shop;
                        -- +goose Down
                        DROP TABLE shop;
                        """)));
    assertThat(Db.run(db.dataSource(t), "SELECT concat(id, @@character_set_database) FROM seen"))
        .containsExactly("2latin1");
  }

  @Test
  void flywayAndLiquibaseRunTheirOwn(TestScope t) throws Exception {
    MariaDb db =
        t.use(
            new MariaDb()
                .migrate(
                    Db.folder(
                        t,
                        "V1__a.sql",
                        "CREATE TABLE ${name} (id int);",
                        "flyway.conf",
                        "flyway.placeholders.name=a"))
                .migrate(
                    Db.folder(
                        t,
                        "master.yaml",
                        "databaseChangeLog:\n"
                            + "- changeSet: {id: 1, author: test, changes: [createTable:"
                            + " {tableName: b, columns: [column: {name: id, type: int}]}]}\n"))
                .migrate(
                    Db.folder(
                        t,
                        "schema-mysql.sql",
                        "CREATE TABLE c (id int);",
                        "schema-postgresql.sql",
                        "CREATE TABLE c (id serial);",
                        "data.sql",
                        "INSERT INTO c VALUES (1);")));
    assertThat(Db.run(db.dataSource(t), "SHOW TABLES"))
        .contains("a", "b", "c", "flyway_schema_history", "DATABASECHANGELOG");
  }

  @Test
  void aMistakeNamesItsFileAndLine(TestScope t) throws Exception {
    Map<String, String> cases =
        Map.of(
            "DO 1;\n\nCREATE TABLE a (\n  id int,,);", "1.sql, line 4: You have an error",
            "DO 1;\nINSERT INTO nope VALUES (1);", "1.sql, line 2: Table",
            "DO 1;\nDO 'open;", "1.sql, line 2: the file ends inside this quote",
            "/*!40101 SET", "1.sql, line 1: the file ends inside this comment",
            "source other.sql", "line 1: 'source other.sql' is a command of the mysql client",
            "DELIMITER\nDO 1", "DELIMITER needs the new delimiter",
            "CREATE TABLE a (id int); BEGIN; INSERT INTO a VALUES (1);", "never commits it",
            "CREATE TABLE a (doc json); SELECT doc->'$.b' FROM nope",
                Db.MYSQL ? "nope" : "the operators -> and ->>, which only MySQL has");
    for (Map.Entry<String, String> each : cases.entrySet()) {
      String folder = Db.folder(t, "1.sql", each.getKey());
      t.check(
          () ->
              assertThatThrownBy(() -> new MariaDb().migrate(folder).beforeSuite(t.context(), t))
                  .hasMessageContaining(each.getValue()));
    }
  }
}
