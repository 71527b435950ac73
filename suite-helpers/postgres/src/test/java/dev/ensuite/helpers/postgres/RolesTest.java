package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static dev.ensuite.helpers.postgres.Folders.LOG;
import static dev.ensuite.helpers.postgres.Folders.folder;
import static dev.ensuite.helpers.postgres.Folders.logs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;

/** The application's own roles, and the migrations that make them. */
@TestSuite(parallel = true)
class RolesTest {
  private static final String SERVER = "SELECT inet_server_port()";

  final Postgres db =
      new Postgres()
          .migrate(
              "notes",
              source ->
                  run(
                      source,
                      """
                      CREATE ROLE reader LOGIN PASSWORD 'secret';
                      CREATE ROLE "No Login";
                      ALTER ROLE "No Login" SET work_mem = '7MB';
                      CREATE TABLE notes (owner text);
                      INSERT INTO notes VALUES ('reader'), ('No Login'), ('someone else');
                      ALTER TABLE notes ENABLE ROW LEVEL SECURITY;
                      CREATE POLICY mine ON notes USING (owner = current_user);
                      GRANT ALL ON notes TO reader, "No Login"
                      """));

  private static Connection reader(String url) throws SQLException {
    return DriverManager.getConnection(url, "reader", "secret");
  }

  @Test
  void aSourceActsAsTheRoleAndHasNoWayUp(TestGroup t) throws SQLException {
    Connection connection = db.dataSource(t, "No Login").getConnection();
    assertThat(run(connection, "TABLE notes; SHOW work_mem")).containsExactly("No Login", "7MB");
    for (String escape :
        List.of("RESET ROLE", "DISCARD ALL", "RESET SESSION AUTHORIZATION", "SET ROLE NONE")) {
      run(connection, escape);
      assertThat(run(connection, "TABLE notes"))
          .as(escape)
          .doesNotContain("reader", "someone else");
    }
    assertThatThrownBy(() -> run(connection, "SET ROLE ensuite"))
        .hasMessageContaining("permission denied");
    assertThatThrownBy(() -> db.dataSource(t, "x'; --"))
        .hasMessageContainingAll("no role 'x'; --'", "reader");
    List<Connection> leaked = new ArrayList<>();
    t.run("leaks", s -> leaked.add(db.dataSource(s, "reader").getConnection()));
    assertThat(leaked.get(0).isClosed()).isTrue();
  }

  @Test
  void anAddressHasItsPartsAndNoCredentialsInItsUrl(TestScope t) throws SQLException {
    Address address = db.address(t);
    assertThat(address.jdbcUrl() + address).doesNotContain(address.user(), address.password());
    assertThat(run(reader(address.jdbcUrl()), "TABLE notes")).containsExactly("reader");
    String url =
        "jdbc:postgresql://" + address.host() + ":" + address.port() + "/" + address.database();
    assertThat(
            run(
                DriverManager.getConnection(url, address.user(), address.password()),
                "TABLE notes"))
        .hasSize(3);
  }

  @Test
  void aRolesConnectionsEndWithTheScopeWhoseAddressTheyUsed(TestGroup t) throws SQLException {
    String applications = db.address(t).jdbcUrl();
    Connection early = reader(applications);
    List<Connection> made = new ArrayList<>();
    List<String> urls = new ArrayList<>();
    t.run(
        "leaks",
        s -> {
          urls.add(db.jdbcUrl(s).replaceFirst("\\?.*", ""));
          made.addAll(List.of(reader(urls.get(0)), reader(applications)));
          Connection busy = reader(urls.get(0));
          new Thread(
                  () ->
                      catchThrowable(
                          () -> run(busy, "INSERT INTO notes SELECT 'reader' FROM pg_sleep(600)")))
              .start();
          while (sleepers(early) == 0) {
            Thread.sleep(2);
          }
        });
    assertThatThrownBy(() -> run(made.get(0), "SELECT 1")).isInstanceOf(SQLException.class);
    assertThatThrownBy(() -> reader(urls.get(0))).hasMessageContaining("refused");
    assertThat(sleepers(early)).isZero();
    assertThat(run(made.get(1), "TABLE notes")).containsExactly("reader");
  }

  private static int sleepers(Connection connection) throws SQLException {
    return run(
            connection,
            "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname ="
                + " current_database()")
        .size();
  }

  static class WithoutRelay {
    final Postgres db = new Postgres();

    @Test
    void endsNewcomers(TestGroup t) throws SQLException {
      List<Connection> made = new ArrayList<>();
      t.run("leaks", s -> made.add(reader(db.address(s).jdbcUrl())));
      assertThat(made.get(0).isValid(5)).isFalse();
      Connection application = reader(db.address(t).jdbcUrl());
      t.run("asks", s -> db.address(s));
      assertThat(application.isValid(5)).isTrue();
    }
  }

  @Test
  void soTheyDoOnAServerThatNoRelayCanServe(TestScope t) {
    String twoHosts = db.jdbcUrl(t).replaceFirst("//([^/]+)", "//$1,$1");
    RunStats inner = Ensuite.run(Map.of(ServerUrl.SETTING, twoHosts), WithoutRelay.class);
    assertThat(inner.passed()).as(inner.toString()).isTrue();
  }

  @Test
  void helpersThatCreateTheSameRoleShareAServer(TestGroup t) {
    Set<String> servers = ConcurrentHashMap.newKeySet();
    AtomicInteger runs = new AtomicInteger();
    String sql = LOG + "create user auditor password 'a''b'; GRANT ALL ON log TO auditor;";
    for (int i = 0; i < 4; i++) {
      boolean inCode = i % 2 == 0;
      t.parallel(
          "helper",
          s -> {
            Postgres empty = new Postgres().setting("cluster_name", "auditors");
            Postgres own =
                inCode
                    ? empty.migrate(source -> run(source, sql + logs("" + runs.incrementAndGet())))
                    : empty.migrate(folder(s, "V1__a.sql", sql + logs(s.name())).toString());
            DataSource source = s.use(own).dataSource(s);
            assertThat(run(source.getConnection("auditor", "a'b"), "SELECT line FROM log"))
                .hasSize(1);
            servers.addAll(run(source, SERVER));
          });
    }
    t.join();
    assertThat(servers).hasSize(1);
    assertThat(runs).hasValue(2);
  }

  @Test
  void helpersThatDisagreeOnARoleEachGetTheirOwn(TestGroup t) {
    for (String password : List.of("one", "two")) {
      t.run(
          password,
          s -> {
            Postgres own =
                new Postgres()
                    .migrate(
                        source ->
                            run(
                                source,
                                "DO $$ BEGIN CREATE ROLE clerk LOGIN PASSWORD '"
                                    + password
                                    + "'; END $$"));
            assertThat(s.use(own).dataSource(s).getConnection("clerk", password).isValid(5))
                .isTrue();
          });
    }
  }

  @Test
  void aMigrationMayCreateARoleThatSoFarHadAStandIn(TestScope t) throws Exception {
    Postgres own =
        new Postgres()
            .migrate(folder(t, "dump.sql", LOG + "GRANT ALL ON log TO latecomer").toString())
            .migrate(
                source ->
                    run(
                        source,
                        "CREATE ROLE postgres LOGIN PASSWORD 'p'; CREATE USER latecomer PASSWORD"
                            + " 'l'"));
    DataSource source = t.use(own).dataSource(t);
    assertThat(run(source.getConnection("latecomer", "l"), "TABLE log")).isEmpty();
    assertThat(run(source.getConnection("postgres", "p"), "SHOW is_superuser"))
        .containsExactly("on");
  }
}
