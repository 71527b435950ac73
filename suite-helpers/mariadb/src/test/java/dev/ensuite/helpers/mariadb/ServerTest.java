package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Body;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.server.Connector;
import dev.ensuite.helpers.mariadb.internal.server.Installation;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.services.spi.Machine;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;

class ServerTest {
  @Test
  void mysqlsDriverKeepsTheContractAndReadsMetadata() {
    assertThat(
            Db.failures(
                Ensuite.run(Map.of(Connector.SETTING, ""), ContractTest.class, Metadata.class)))
        .isEmpty();
  }

  static class Metadata {
    final MariaDb db = new MariaDb().migrate("rich");

    @Test
    void reads(TestScope t) throws SQLException {
      assertThat(db.jdbcUrl(t)).startsWith("jdbc:mysql://127.0.0.1:");
      Connection connection = db.dataSource(t).getConnection();
      assertThat(connection.getMetaData().getDriverName()).startsWith("MySQL");
      assertThat(connection.getMetaData().getSQLKeywords()).isNotEmpty();
      assertThat(
              connection
                  .getMetaData()
                  .getColumns(connection.getCatalog(), null, "pets", "%")
                  .next())
          .isTrue();
    }
  }

  @Test
  void anExistingServerIsLeftAsItWasFound(TestScope t) throws Exception {
    Server server = new Server(t, Map.of());
    ServerUrl at = server.url("");
    server.rows(
        "CREATE DATABASE ensuite_0123456789abcdef_1; CREATE USER ensuite_0123456789abcdef_2; CREATE"
            + " DATABASE mine; DO GET_LOCK(LEFT(USER(), 24), 0)");
    Map<String, String> settings =
        Map.of(
            ServerUrl.SETTING, at.jdbcUrl() + "?user=" + at.user() + "&password=" + at.password());
    assertThat(Db.failures(Ensuite.run(settings, ContractTest.class))).isEmpty();
    assertThat(server.list("SHOW DATABASES"))
        .containsExactly("information_schema", "mine", "mysql", "performance_schema");
    assertThat(server.list("SELECT user FROM mysql.user"))
        .containsExactlyInAnyOrder(at.user(), "mariadb.sys");
    assertThat(Db.failures(Ensuite.run(settings, Tuned.class)))
        .singleElement()
        .asString()
        .contains("sets sql_mode to 'ANSI_QUOTES', but the server");
    assertThat(
            Db.failures(
                Ensuite.run(
                    Map.of(ServerUrl.SETTING, at.jdbcUrl() + "?password=hush"), Tuned.class)))
        .singleElement()
        .asString()
        .contains("Cannot use the server", ServerUrl.SETTING)
        .doesNotContain("hush");
  }

  static class Tuned {
    final MariaDb db =
        new MariaDb().setting("sql-mode", "ANSI_QUOTES").locale("sv-SE").migrate(Db.ITEMS);

    @Test
    void works(TestGroup t) {
      Body<TestScope> body =
          s -> {
            Db.run(db.dataSource(s), "INSERT INTO \"items\" (name) VALUES ('ö'), ('z')");
            assertThat(Db.run(db.dataSource(s), "SELECT name FROM items ORDER BY 1"))
                .containsExactly("z", "ö");
            assertThat(
                    Db.run(
                        db.dataSource(s),
                        "SELECT hour(convert_tz('2024-07-01 10:00', 'UTC', 'Europe/Berlin'))"))
                .containsExactly("12");
          };
      t.run("in place", body);
      t.parallel("on a copy", body);
    }
  }

  @Test
  void anInstalledServerTakesSettingsAndALocale(TestScope t) throws Exception {
    Path home = Installation.bundled(Machine.of(t), Machine.platform()).program().getParent();
    assertThat(
            Db.failures(
                Ensuite.run(Map.of(Installation.HOME_SETTING, home.toString()), Tuned.class)))
        .isEmpty();
  }

  @Test
  void onlyTheRunsPasswordsOpenIt(TestScope t) {
    Address at = t.use(new MariaDb()).address(t);
    assertThat(at.host()).isEqualTo("127.0.0.1");
    assertThat(at.toString()).doesNotContain(at.password());
    for (String user : List.of("root", "", at.user())) {
      assertThatThrownBy(() -> DriverManager.getConnection(at.jdbcUrl(), user, ""))
          .hasMessageContaining("Access denied");
    }
  }

  @Test
  void aBadChoiceIsNamed(TestScope t) {
    Map.of(
            Installation.HOME_SETTING,
            "no/such",
            Connector.SETTING,
            "oracle",
            ServerUrl.SETTING,
            "jdbc:h2:mem:")
        .forEach(
            (key, value) ->
                assertThat(Db.failures(Ensuite.run(Map.of(key, value), Tuned.class)))
                    .singleElement()
                    .asString()
                    .contains("The setting " + key));
    assertThatThrownBy(() -> new MariaDb().setting("skip-log-bin", "1"))
        .hasMessageContaining("Ensuite sets skip_log_bin itself");
    assertThatThrownBy(() -> new MariaDb().locale("klingon"))
        .hasMessageContaining("neither a language tag");
    assertThatThrownBy(() -> Installation.bundled(Machine.of(t), "darwin-arm64"))
        .hasMessageContainingAll(Installation.HOME_SETTING, ServerUrl.SETTING);
  }
}
