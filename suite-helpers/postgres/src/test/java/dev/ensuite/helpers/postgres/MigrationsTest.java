package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static dev.ensuite.helpers.postgres.Folders.LOG;
import static dev.ensuite.helpers.postgres.Folders.assertRefused;
import static dev.ensuite.helpers.postgres.Folders.folder;
import static dev.ensuite.helpers.postgres.Folders.log;
import static dev.ensuite.helpers.postgres.Folders.logs;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;

@TestSuite(parallel = true)
class MigrationsTest {
  @Test
  void filesRunInVersionOrder(TestScope t) throws Exception {
    Path folder =
        folder(
            t,
            "V1__log.sql",
            LOG,
            "V10__c.sql",
            logs("10"),
            "old/V2__a.sql",
            logs("2"),
            "V2_1__b.SQL",
            logs("2.1"),
            "R__views.sql",
            logs("R"),
            "U2__undo.sql",
            "wrong",
            "003_x.down.sql",
            "wrong",
            "003_x.up.sql",
            logs("3"),
            "._V1__log.sql",
            "wrong",
            "notes.txt",
            "wrong");
    assertThat(log(t, new Postgres().migrate(folder.toString())))
        .containsExactly("2", "2.1", "3", "10", "R");
  }

  @Test
  void sqlIsSplitWhereItEnds(TestGroup t) {
    String sql =
        """
        -- a comment; with 'a quote
        /* nested /* ; */ ' */ CREATE TABLE log (id serial, line text, "a;b" int);
        CREATE FUNCTION f(a$b int) RETURNS text AS $body$ BEGIN RETURN $$x;'$$; END; $body$ LANGUAGE plpgsql;
        CREATE FUNCTION g() RETURNS text BEGIN ATOMIC SELECT CASE WHEN true THEN 'atomic' END; END;
        CREATE RULE r AS ON DELETE TO log DO ALSO (SELECT 1; SELECT 2);
        \\restrict abc
        INSERT INTO log (line) VALUES (f(1)), (g()), (E'\\';'), ('\\'), ('{d ?} é'), ('two
        lines');;
        COPY log (line) FROM stdin;
        copied; 'é
        \\.
        CREATE INDEX CONCURRENTLY ON log (line)\
        """;
    Map<String, byte[]> forms =
        Map.of(
            "plain",
            sql.getBytes(UTF_8),
            "BOM and CRLF",
            ("\uFEFF" + sql.replace("\n", "\r\n") + "--").getBytes(UTF_8),
            "UTF-16",
            ("\uFEFF" + sql + ";").getBytes(StandardCharsets.UTF_16LE));
    forms.forEach(
        (form, bytes) ->
            t.parallel(
                form,
                s -> {
                  Files.write(s.tempDir().resolve("V1__all.sql"), bytes);
                  assertThat(log(s, new Postgres().migrate("filesystem:" + s.tempDir())))
                      .containsExactly(
                          "x;'", "atomic", "';", "\\", "{d ?} é", "two\nlines", "copied; 'é");
                }));
  }

  @Test
  void theSameContentRunsOnceAndAnEditRunsAgain(TestGroup t) throws Exception {
    String sql = LOG + "INSERT INTO log (line) VALUES (gen_random_uuid())";
    List<String> results = new ArrayList<>();
    for (String text : List.of(sql, sql, sql + " -- edited")) {
      t.run(
          "content",
          s ->
              results.addAll(
                  log(s, new Postgres().migrate(folder(s, "V1__a.sql", text).toString()))));
    }
    assertThat(results.get(0)).isEqualTo(results.get(1)).isNotEqualTo(results.get(2));
  }

  @Test
  void codeIsToldApartByInstanceOrKey(TestScope t) {
    List<String> runs = new CopyOnWriteArrayList<>();
    Function<String, Migration> code = name -> source -> runs.add(name);
    Migration same = code.apply("same");
    Stream.of(
            new Postgres().migrate(same),
            new Postgres().migrate(same),
            new Postgres().migrate(code.apply("other")),
            new Postgres().migrate("key", code.apply("keyed")),
            new Postgres().migrate("key", code.apply("keyed again")))
        .forEach(t::use);
    assertThat(runs).containsExactly("same", "other", "keyed");
  }

  @Test
  void flywayRunsAndStepsChain(TestScope t) throws Exception {
    String location = "filesystem:" + folder(t, "V1__log.sql", LOG + logs("flyway"));
    Postgres db =
        new Postgres()
            .migrate(
                source ->
                    Flyway.configure().dataSource(source).locations(location).load().migrate())
            .migrate(source -> run(source.getConnection(), logs("leaks its connection")));
    assertThat(log(t, db)).containsExactly("flyway", "leaks its connection");
  }

  @Test
  void aFolderInAJarIsRead(TestScope t) throws Exception {
    Path jar = t.tempDir().resolve("with space.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("packed/"));
      out.putNextEntry(new JarEntry("packed/V1__log.sql"));
      out.write((LOG + logs("from a jar")).getBytes(UTF_8));
    }
    Thread.currentThread()
        .setContextClassLoader(t.manage(new URLClassLoader(new URL[] {jar.toUri().toURL()})));
    assertThat(log(t, new Postgres().migrate("classpath:/packed/"))).containsExactly("from a jar");
  }

  @Test
  void aFaultNamesItsFileAndLine(TestGroup t) {
    Map<String, List<String>> faults = new LinkedHashMap<>();
    faults.put(
        "V2__b.sql, line 4: ERROR: column \"nope\"",
        List.of(
            "V1__a.sql",
            LOG,
            "V2__b.sql",
            "SELECT 'é\uD83D\uDE00';\r\n\r\nSELECT '\uD83D\uDE00',\r\nnope;"));
    faults.put(
        "V1__a.sql, line 2: ERROR: division by zero",
        List.of("V1__a.sql", "-- first\nSELECT 1 / 0"));
    faults.put(
        "V1__a.sql, line 2: the file ends inside this dollar quote $$",
        List.of("V1__a.sql", "\nDO $$ BEGIN"));
    faults.put(
        "V1__a.sql, line 1: '\\i' is a command of psql", List.of("V1__a.sql", "\\i other.sql"));
    faults.put(
        "1_a.sql begins a transaction and never commits it", List.of("1_a.sql", "BEGIN; " + LOG));
    faults.put("V1__a.sql, line 1: this is not UTF-8", List.of("V1__a.sql", "S\0E\0"));
    faults.put("have the same version", List.of("V1__a.sql", LOG, "V1.0__b.sql", LOG));
    faults.put("is an archive, not SQL text", List.of("dump.sql", "PGDMP\1"));
    faults.put(
        "V2__b.sql.txt looks like a migration", List.of("V1__a.sql", LOG, "V2__b.sql.txt", LOG));
    faults.put("002_b.go looks like a migration", List.of("001_a.sql", LOG, "002_b.go", ""));
    faults.put(
        "2_b/migration.ts looks like a migration",
        List.of("1_a/migration.sql", LOG, "2_b/migration.ts", ""));
    faults.put("Name its package on the class path", List.of("V1__A.java", ""));
    faults.put(
        "are for different databases", List.of("h2/V1__a.sql", LOG, "postgresql/V1__a.sql", LOG));
    faults.put(
        "The order of [a.sql, b.sql] cannot be known",
        List.of(
            "a.sql",
            "CREATE TABLE a (id int REFERENCES b)",
            "b.sql",
            "CREATE TABLE b (id int UNIQUE)"));
    faults.put(
        "001_a.sql, line 6: ERROR: division by zero",
        List.of(
            "001_a.sql",
            "-- migrate:up\n-- migrate:down\n'\n-- migrate:up\nSELECT 1;\nSELECT 1 / 0"));
    faults.put(
        "line 3: the file fills two databases, a and b",
        List.of("all.sql", "\\connect a\n\\connect postgres\n\\connect b"));
    faults.put(
        "lacks the extension no_such_thing. Install a PostgreSQL that has it, and set"
            + " ensuite.postgres.home",
        List.of("V1__a.sql", "CREATE EXTENSION no_such_thing"));
    faults.put("has no .sql file", List.of("readme.md", ""));
    faults.forEach(
        (message, files) ->
            t.run(
                message,
                s ->
                    assertRefused(s, folder(s, files.toArray(String[]::new)).toString(), message)));
    t.run("missing", s -> assertRefused(s, "db/migrtion", "There is no folder 'db/migrtion'"));
  }
}
