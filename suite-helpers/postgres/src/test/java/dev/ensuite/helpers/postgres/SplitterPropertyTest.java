package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static dev.ensuite.helpers.postgres.Folders.LOG;
import static dev.ensuite.helpers.postgres.Folders.folder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.sql.SqlRunner;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;

/**
 * A random script leaves the same rows whether psql runs it or we do, and fails in both or neither.
 */
class SplitterPropertyTest {
  private static final int SCRIPTS = Integer.getInteger("scripts", 120);

  private static final List<String> NOISE =
      List.of(
          ";",
          "'",
          "\"",
          "\\",
          "--",
          "/*",
          "*/",
          "$",
          "$$",
          "$a$",
          "\n",
          " ",
          "(",
          ")",
          "é",
          "\u2003",
          "END",
          "BEGIN",
          "CASE",
          "E",
          "?",
          "{d ",
          "\\.",
          "COPY x FROM stdin;");

  Postgres db;

  /** Writes scripts that are whole and right. */
  private static final class Writer {
    final Random random;
    boolean standardStrings = true;

    Writer(long seed) {
      random = new Random(seed * 7919);
    }

    String any(List<String> choices) {
      return choices.get(random.nextInt(choices.size()));
    }

    String noise() {
      StringBuilder text = new StringBuilder();
      for (int left = random.nextInt(6); left > 0; left--) {
        text.append(any(NOISE));
      }
      return text.toString();
    }

    String gap() {
      String inner = noise().replaceAll("[/*]", "");
      return any(
          List.of(
              " ",
              " ",
              "\n",
              "\t",
              " --" + noise().replace("\n", "") + "\n",
              "/* " + inner + " /* " + inner + " */ */"));
    }

    String value() {
      String text = noise();
      String escaped = text.replace("\\", "\\\\").replace("'", any(List.of("\\'", "''")));
      String tag = any(List.of("$x$", "$é_1$", "$END$"));
      String plain = "'" + (standardStrings ? text.replace("'", "''") : escaped) + "'";
      return any(
          List.of(
              plain,
              "text" + gap() + plain,
              "name" + plain,
              any(List.of("E'", "e'")) + escaped + "'",
              tag + text + " " + tag,
              "$$ " + text.replace("$", "") + "$$",
              "(SELECT 'n' AS \"n" + text.replace("\"", "\"\"") + "\")",
              "(SELECT a$x$b FROM (SELECT 'w' AS a$x$b) s)",
              "CASE WHEN 1<2 THEN 'c'" + gap() + "END"));
    }

    String statement() {
      String insert = "INSERT" + gap() + "INTO log (line) SELECT" + gap() + value() + gap();
      int kind = random.nextInt(14);
      standardStrings = kind == 0 ? !standardStrings : standardStrings;
      return switch (kind) {
        case 0 -> "SET standard_conforming_strings = " + (standardStrings ? "on" : "off") + ";\n";
        case 1, 2 ->
            "COPY log (line) FROM"
                + gap()
                + "stdin;"
                + any(List.of("", " -- rows", " INSERT INTO log (line) VALUES ('after');"))
                + "\n"
                + noise().replace("\\", "\\\\")
                + "\n\\.\n";
        case 3 ->
            "CREATE OR REPLACE PROCEDURE p(\"begin\" int) BEGIN"
                + gap()
                + "ATOMIC "
                + insert
                + ";"
                + insert
                + "; END; CALL p(1);";
        case 4 ->
            "CREATE OR REPLACE RULE r AS ON DELETE TO log DO ALSO (" + insert + ";" + insert + ");";
        case 5 -> "DO $body$ BEGIN " + insert + "; END $body$;";
        case 6 -> "BEGIN;" + insert + "; END;;";
        default -> insert + ";";
      };
    }

    String script() {
      StringBuilder script = new StringBuilder();
      for (int left = 1 + random.nextInt(6); left > 0; left--) {
        script.append(gap()).append(statement());
      }
      return script.toString();
    }
  }

  @Test
  void weAgreeWithPsql(TestScope t) throws Exception {
    Path psql = Machine.program("psql").orElseThrow(() -> t.skip("psql is not installed"));
    Address address = db.address(t);
    Connection own = db.dataSource(t).getConnection();
    ProcessBuilder builder =
        new ProcessBuilder(
                psql.toString(),
                "-X",
                "-q",
                "-v",
                "ON_ERROR_STOP=1",
                "-h",
                address.host(),
                "-p",
                "" + address.port(),
                "-U",
                address.user(),
                "-f",
                "script.sql",
                address.database())
            .directory(t.tempDir().toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    builder
        .environment()
        .putAll(Map.of("PGPASSWORD", address.password(), "PGCLIENTENCODING", "UTF8"));
    String rows = "SELECT line FROM log ORDER BY id";
    String reset = "DROP TABLE IF EXISTS log CASCADE; " + LOG;
    int failures = 0;
    for (int seed = 0; seed < SCRIPTS; seed++) {
      Writer writer = new Writer(seed);
      String whole = writer.script();
      String script =
          seed % 2 == 0 ? whole : whole.substring(0, writer.random.nextInt(whole.length()));
      folder(t, "script.sql", script);
      run(own, reset);
      boolean worked = builder.start().waitFor() == 0;
      List<String> expected = run(own, rows);
      run(own, reset);
      Throwable ours =
          catchThrowable(
              () ->
                  new SqlRunner(new SqlScript("script.sql", script), true)
                      .run(properties -> connect(address, properties)));
      String about = "seed " + seed + ", " + ours + ":\n" + script;
      assertThat(worked || !script.equals(whole)).as(about).isTrue();
      // psql takes the end of the file for the end of COPY data, and forgets an open transaction.
      if (ours == null
          || !ours.getMessage().matches("(?s).*(inside this COPY data|never commits it).*")
          || script.equals(whole)) {
        assertThat(ours == null).as(about).isEqualTo(worked);
      }
      if (ours == null) {
        assertThat(run(own, rows)).as(about).isEqualTo(expected);
      } else {
        assertThat(ours).as(about).hasMessageStartingWith("script.sql");
        failures++;
      }
    }
    assertThat(failures).isBetween(SCRIPTS / 10, SCRIPTS / 2);
  }

  private static Connection connect(Address address, Map<String, String> more) throws SQLException {
    Properties properties = new Properties();
    properties.putAll(more);
    properties.putAll(Map.of("user", address.user(), "password", address.password()));
    return DriverManager.getConnection(address.jdbcUrl(), properties);
  }
}
