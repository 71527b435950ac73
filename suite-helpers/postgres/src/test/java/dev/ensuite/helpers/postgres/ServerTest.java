package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.add;
import static dev.ensuite.helpers.postgres.Db.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.postgres.internal.install.Installation;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.services.spi.Machine;
import io.r2dbc.postgresql.PostgresqlConnectionConfiguration;
import io.r2dbc.postgresql.PostgresqlConnectionFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;

/** Which server starts, how it is set up, and who can log in. */
@TestSuite(parallel = true)
class ServerTest {
  private static String value(TestScope t, Postgres db, String sql) throws SQLException {
    return String.join(" ", run(t.use(db).dataSource(t), sql));
  }

  private static int version(TestScope t) throws SQLException {
    return Integer.parseInt(value(t, new Postgres(), "SHOW server_version_num")) / 10_000;
  }

  @Test
  void serverAndDriverAreThoseThatTheBuildHasPutOnTheClassPath(TestScope t) throws SQLException {
    int expected = Integer.parseInt(t.config("expected.version").orElse("18"));
    assertThat(version(t)).isEqualTo(expected);
    assertThat(t.use(new Postgres()).dataSource(t).getConnection().getMetaData().getDriverVersion())
        .startsWith(t.config("expected.driver").orElse("42.7"));
  }

  private static Postgres decoding() {
    return new Postgres()
        .setting("wal_level", "logical")
        .setting("shared_preload_libraries", "pg_stat_statements")
        .setting("app.motto", "it's a \\ and\n# no comment");
  }

  @Test
  void settingsHoldAndEqualOnesShareAServer(TestScope t) throws SQLException {
    assertThat(
            value(
                t,
                decoding(),
                "CREATE EXTENSION pg_stat_statements; SELECT count(*) > 0 FROM pg_stat_statements;"
                    + " SHOW app.motto"))
        .isEqualTo("t it's a \\ and\n# no comment");
    String port = "SELECT inet_server_port()";
    assertThat(value(t, decoding(), port))
        .isEqualTo(value(t, decoding().migrate(Db.ITEMS), port))
        .isNotEqualTo(value(t, new Postgres(), port));
  }

  @Test
  void eachTestMayMakeTheSameReplicationSlot(TestGroup t) {
    Postgres db = t.use(decoding().migrate(Db.ITEMS));
    for (int i = 0; i < 2; i++) {
      t.run(
          "decodes",
          s -> {
            run(db.dataSource(s), "SELECT pg_create_logical_replication_slot('slot', 'pgoutput')");
            add(db.dataSource(s), "changed");
            assertThat(run(db.dataSource(s), "SELECT slot_name FROM pg_replication_slots"))
                .containsExactly("slot");
          });
    }
  }

  static class Configured implements BeforeSuite {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) throws SQLException {
      String name = t.config("name").orElse("work_mem");
      String value = t.config("value").orElse("7MB");
      assertThat(value(t, new Postgres().setting(name, value), "SHOW " + name)).isEqualTo(value);
      return ctx;
    }

    @Test
    void starts() {}
  }

  private static String failure(Map<String, String> settings) {
    return Ensuite.run(settings, Configured.class).suites().get(0).failures().toString();
  }

  @Test
  void aBadOptionIsRefusedByName() {
    assertThatThrownBy(() -> new Postgres().setting("listen_addresses", "*"))
        .hasMessageContaining("listen_addresses");
    assertThatThrownBy(() -> new Postgres().setting("a = 1\nb", "2"))
        .hasMessageContaining("not the name");
    assertThatThrownBy(() -> new Postgres().locale("english please")).hasMessageContaining("en-US");
    assertThat(failure(Map.of("name", "wal_levle")))
        .contains("unrecognized configuration parameter \"wal_levle\"");
    assertThat(failure(Map.of(Installation.HOME_SETTING, "no/such/home")))
        .contains(Installation.HOME_SETTING + " is 'no/such/home'");
  }

  @Test
  void aMissingExtensionNamesTheSettingForAnotherServer(TestScope t) {
    assertThatThrownBy(() -> value(t, new Postgres(), "CREATE EXTENSION \"no-such\""))
        .hasMessageContainingAll("lacks the extension no-such", Installation.HOME_SETTING);
    assertThat(failure(Map.of("name", "shared_preload_libraries", "value", "no_such")))
        .contains("lacks the extension no_such", Installation.HOME_SETTING);
  }

  @Test
  void anExistingServerGivesWhatADatabaseCanHaveAndMustHaveTheRest(TestScope t) {
    String url = Db.sameServer(t).get(ServerUrl.SETTING);
    assertThat(failure(Map.of(ServerUrl.SETTING, url, "name", "search_path", "value", "a, b")))
        .isEqualTo("[]");
    assertThat(failure(Map.of(ServerUrl.SETTING, url, "name", "wal_level", "value", "replica")))
        .isEqualTo("[]");
    assertThat(failure(Map.of(ServerUrl.SETTING, url, "name", "wal_level", "value", "logical")))
        .contains("wal_level to 'logical'", "has 'replica'");
  }

  @Test
  void aHomeStartsThePostgresThatIsThere(TestScope t) throws Exception {
    Path bundled = Installation.of(Machine.of(t), Machine.platform()).bin();
    Path home =
        Files.setPosixFilePermissions(t.tempDir(), PosixFilePermissions.fromString("rwxr-xr-x"));
    Path bin = Files.createDirectory(home.resolve("bin"));
    Files.createSymbolicLink(bin.resolve("initdb"), bundled.resolve("initdb"));
    Path program = bin.resolve("postgres");
    Files.writeString(
            program, "#!/bin/sh\nexec '" + bundled + "/postgres' \"$@\" -c work_mem=9MB\n")
        .toFile()
        .setExecutable(true, false);
    assertThat(failure(Map.of(Installation.HOME_SETTING, home.toString()))).contains("9MB");
    Files.writeString(program, "#!/bin/sh\necho 'postgres (PostgreSQL) 13.9'");
    assertThat(failure(Map.of(Installation.HOME_SETTING, bin.toString())))
        .contains("14 or later", "13.9");
  }

  @Test
  void caseFoldsBeyondAsciiAndTheDefaultOrderIsByCodePoint(TestScope t) throws SQLException {
    assertThat(
            value(
                t,
                new Postgres(),
                "CREATE EXTENSION pg_trgm; CREATE EXTENSION citext; SELECT similarity('чай',"
                    + " 'ЧАЙ'); SELECT upper('é'); SELECT to_tsvector('simple', 'ÉCLAIR'); SELECT"
                    + " 'Я'::citext = 'я'; SELECT 'ж' ~ '\\w'; SELECT unnest('{b,é,B,a,z}'::text[])"
                    + " ORDER BY 1"))
        .isEqualTo("1 É 'éclair':1 t t B a b z é");
  }

  @Test
  void aLocaleOrdersTheDatabaseAndItsCopies(TestGroup t) throws Exception {
    if (version(t) == 14
        && !new String(
                new ProcessBuilder("locale", "-a").start().getInputStream().readAllBytes(), UTF_8)
            .matches("(?is).*en_US\\.utf.*")) {
      TestStats refused = Ensuite.dryRun(s -> s.use(new Postgres().locale("en-US")));
      t.run(
          "is refused",
          s -> assertThat(refused.failures().toString()).contains("no locale en_US.UTF-8"));
      return;
    }
    Postgres db = t.use(new Postgres().locale("en_US.UTF-8"));
    run(
        db.dataSource(t).getConnection(),
        "CREATE TABLE words AS SELECT unnest('{b,é,B,a,z}'::text[])");
    t.parallel(
        "copy",
        s ->
            assertThat(run(db.dataSource(s), "TABLE words ORDER BY 1"))
                .containsExactly("a", "b", "B", "é", "z"));
  }

  @Test
  void r2dbcLogsInAndItsSessionIsPutBack(TestGroup t) {
    Address address = t.use(new Postgres()).address(t);
    Duration patience = Duration.ofSeconds(60);
    var connection =
        new PostgresqlConnectionFactory(
                PostgresqlConnectionConfiguration.builder()
                    .host(address.host())
                    .port(address.port())
                    .database(address.database())
                    .username(address.user())
                    .password(address.password())
                    .build())
            .create()
            .block(patience);
    Function<String, Object> ask =
        sql ->
            connection
                .createStatement(sql)
                .execute()
                .flatMap(result -> result.map(row -> row.get(0)))
                .blockLast(patience);
    ask.apply("SELECT 1");
    t.run(
        "sets", s -> assertThat(ask.apply("SET work_mem = '7MB'; SHOW work_mem")).isEqualTo("7MB"));
    assertThat(ask.apply("SHOW work_mem")).isEqualTo("4MB");
  }
}
