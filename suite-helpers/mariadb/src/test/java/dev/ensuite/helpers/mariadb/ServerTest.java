package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Body;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.schema.Site;
import dev.ensuite.helpers.mariadb.internal.server.Connector;
import dev.ensuite.helpers.mariadb.internal.server.Installation;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Machine;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.LockModeType;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

class ServerTest {
  @Test
  void mysqlsDriverKeepsTheContractAndReadsMetadata() {
    assertThat(
            Db.failures(
                Ensuite.run(
                    Map.of(Connector.SETTING, ""),
                    ContractTest.class,
                    Metadata.class,
                    SessionsTest.class,
                    Mapped.class)))
        .isEmpty();
  }

  @Entity(name = "member")
  static class Member {
    @Id @GeneratedValue Long id;
    UUID code = UUID.randomUUID();
  }

  static class Mapped {
    final MariaDb db =
        new MariaDb()
            .migrate(
                source -> {
                  Db.run(source, "CREATE TABLE member (id bigint PRIMARY KEY, code binary(16))");
                  Db.run(
                      source,
                      "CREATE TABLE member_SEQ SELECT CAST(1 AS SIGNED) + 10000000000 AS next_val");
                });

    @Test
    void hibernateTakesMySqlsSchemaAndSpeaksTheServersSql(TestScope t) {
      SessionFactory factory =
          t.manage(
              new Configuration()
                  .addAnnotatedClass(Member.class)
                  .setProperty("hibernate.connection.url", db.jdbcUrl(t))
                  .setProperty("hibernate.hbm2ddl.auto", "validate")
                  .buildSessionFactory());
      Member member = new Member();
      factory.inTransaction(session -> session.persist(member));
      factory.inStatelessTransaction(session -> session.upsert(member));
      factory.inTransaction(
          session ->
              assertThat(session.find(Member.class, member.id, LockModeType.PESSIMISTIC_READ).code)
                  .isEqualTo(member.code));
    }
  }

  static class Metadata {
    final MariaDb db = Db.rich();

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
    Server server = Server.start(t, Map.of());
    ServerUrl at = server.url("");
    server.rows(
        "CREATE DATABASE ensuite_0123456789abcdef_1; CREATE USER ensuite_0123456789abcdef_2; CREATE"
            + " DATABASE mine; DO GET_LOCK(LEFT(USER(), 24), 0)");
    Map<String, String> settings =
        Map.of(
            ServerUrl.SETTING,
            at.jdbcUrl()
                + (Db.MYSQL ? "&" : "?")
                + "user="
                + at.user()
                + "&password="
                + at.password());
    assertThat(Db.failures(Ensuite.run(settings, ContractTest.class, Renamed.class))).isEmpty();
    assertThat(server.list("SHOW DATABASES"))
        .filteredOn(name -> !Site.SYSTEM.contains(name))
        .containsExactly("mine");
    assertThat(server.list("SELECT user FROM mysql.user WHERE user NOT LIKE '%.%'"))
        .containsExactly(at.user());
    assertThat(Db.failures(Ensuite.run(settings, Tuned.class)))
        .singleElement()
        .asString()
        .contains("sets sql_mode to 'ANSI_QUOTES', but the server");
    assertThat(
            Db.failures(
                Ensuite.run(
                    Map.of(ServerUrl.SETTING, "jdbc:mariadb://" + at + "?password=hush"),
                    Tuned.class)))
        .singleElement()
        .asString()
        .contains("Cannot use the server", ServerUrl.SETTING)
        .doesNotContain("hush");
  }

  static class Renamed {
    private static final String SHOP =
        "CREATE DATABASE shop; USE shop; CREATE TABLE shop.shops (name text); CREATE TABLE other"
            + " (id int); INSERT INTO other VALUES (1);";

    @Test
    void theLogShowsWhichTablesToRead(TestGroup t) throws Exception {
      MariaDb db =
          t.use(
              new MariaDb()
                  .migrate(
                      Db.folder(
                          t,
                          "1.sql",
                          SHOP + "CREATE VIEW names AS SELECT shop.name FROM shop.shops shop;")));
      DataSource source = db.dataSource(t);
      t.run("writes", s -> Db.run(source, "INSERT INTO shops VALUES ('north')"));
      assertThat(Db.run(source, "SELECT name FROM names")).isEmpty();
      // A look at that table would wait for this lock, and fail.
      Sql.run(source.getConnection(), "LOCK TABLES other WRITE");
      t.run("writes again", s -> Db.run(source, "INSERT INTO shops VALUES ('south')"));
      assertThat(Db.run(source, "SELECT name FROM names")).isEmpty();
    }

    @Test
    void whatRenamingCannotDoIsRefused(TestScope t) throws Exception {
      String looks =
          Db.folder(
              t,
              "2.sql",
              SHOP + "SELECT 1 FROM information_schema.tables WHERE table_schema = 'shop'");
      assertThatThrownBy(() -> new MariaDb().migrate(looks).beforeSuite(t.context(), t))
          .hasMessageContainingAll("2.sql", "Write DATABASE()");
      String two = Db.folder(t, "1.sql", "USE a; USE b;");
      assertThatThrownBy(() -> new MariaDb().migrate(two).beforeSuite(t.context(), t))
          .hasMessageContaining("two databases, a and b");
    }
  }

  @Test
  void oneCallGivesMySqlsMode(TestScope t) {
    MariaDb db = t.use(new MariaDb().mysqlSqlMode().migrate(Db.ITEMS));
    assertThatThrownBy(() -> Db.run(db.dataSource(t), "SELECT id FROM items GROUP BY name"))
        .hasMessageContaining("GROUP BY");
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
    Db.needsMariaDb(t);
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
      // MySQL refuses an unknown account through a plugin that it picks at random.
      boolean mayBeUnknown = Db.MYSQL && !user.equals(at.user());
      assertThatThrownBy(() -> DriverManager.getConnection(at.jdbcUrl(), user, ""))
          .hasMessageFindingMatch(
              "Access denied" + (mayBeUnknown ? "|'mysql_native_password' is not loaded" : ""));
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
