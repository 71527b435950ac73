package dev.ensuite.helpers.mariadb;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Actions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** What a test leaves in the session of an outer scope's connection. */
class SessionsTest {
  private static final String LOOK =
      "SELECT concat_ws('|', hex(@kept), collation(@kept), @number + 1, @fresh, @hidden,"
          + " @@time_zone, @@foreign_key_checks, @@sql_mode, database(), year(now()) > 2001,"
          + " is_used_lock('parent') = connection_id(), is_free_lock('job'), is_free_lock('ab'),"
          + " (SELECT group_concat(n) FROM scratch), (SELECT count(*) FROM items))";

  final MariaDb db =
      new MariaDb()
          .migrate(Db.ITEMS)
          .migrate(source -> Db.run(source, "CREATE PROCEDURE hide() SET @hidden = 1"));

  @Test
  void isUndone(TestGroup t) throws SQLException {
    for (Connection outer :
        List.of(db.dataSource(t).getConnection(), DriverManager.getConnection(db.jdbcUrl(t)))) {
      Sql.run(outer, "SET @kept = _latin1 x'e9', @number = 1.5, time_zone = '+02:00'");
      Sql.run(outer, "CREATE TEMPORARY TABLE scratch SELECT 1 n");
      Sql.run(outer, "DO get_lock('parent', 0)");
      List<String> before = Sql.list(outer, LOOK);
      for (String sql :
          List.of(
              "SET @kept = 5, @number = 'x', @fresh = 1",
              "SELECT @fresh := 2",
              "CALL hide()",
              "SET time_zone = '-05:00', foreign_key_checks = 0, sql_mode = 'ANSI_QUOTES'",
              "SET timestamp = 1000000000",
              "USE mysql",
              "SELECT get_lock('job', 0), get_lock('job', 0)",
              "DO get_lock(concat('a', 'b'), 0)",
              "INSERT INTO scratch VALUES (2)",
              "DROP TEMPORARY TABLE scratch",
              "CREATE TEMPORARY TABLE items SELECT 1",
              "LOCK TABLES items WRITE")) {
        t.run(sql, s -> Sql.run(outer, sql));
        assertThat(Sql.list(outer, LOOK)).as(sql).isEqualTo(before);
      }
      Sql.run(outer, "DO release_lock('parent')");
    }
  }

  @Test
  void whatPreparesAPoolsConnectionStays(TestGroup t) throws SQLException {
    HikariDataSource pool = t.manage(new HikariDataSource());
    pool.setJdbcUrl(db.jdbcUrl(t));
    pool.setMaximumPoolSize(1);
    pool.setConnectionInitSql("SET @tenant = 'north'");
    t.run("starts the pool", s -> Db.run(pool, "SET @fresh = 1"));
    assertThat(Db.run(pool, "SELECT concat_ws('|', @tenant, @fresh)")).containsExactly("north");
    t.run(
        "begins and forgets",
        s -> {
          Db.run(pool, "BEGIN");
          Db.run(pool, "INSERT INTO items () VALUES ()");
        });
    assertThat(Db.run(pool, "SELECT count(*) FROM items")).containsExactly("0");
  }

  @Test
  void aSchedulersWriteBesideParallelTestsIsNotTheirFault(TestGroup t) throws Exception {
    Connection outer = DriverManager.getConnection(db.jdbcUrl(t));
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    t.cleanup(timer::shutdownNow);
    t.parallel(
        "while it fires",
        s -> {
          CountDownLatch fired = new CountDownLatch(1);
          timer.scheduleAtFixedRate(
              () -> {
                Actions.unchecked(
                    "Cannot write", () -> Sql.rows(outer, "INSERT INTO items () VALUES ()"));
                fired.countDown();
              },
              0,
              1,
              TimeUnit.HOURS);
          fired.await();
        });
    t.join();
    assertThat(Sql.list(outer, "SELECT id FROM items")).isEmpty();
  }
}
