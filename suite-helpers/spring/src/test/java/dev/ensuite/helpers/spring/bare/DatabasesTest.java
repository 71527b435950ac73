package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Sandbox;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** The ways in which applications make their schema and their pools. */
class DatabasesTest {
  @Sandbox
  abstract static class HasItems {
    Postgres db;
    @Autowired JdbcTemplate jdbc;

    @RepeatedTest(3)
    void test() {
      jdbc.update("INSERT INTO item VALUES ('own')");
      assertThat(jdbc.queryForList("SELECT name FROM item", String.class)).containsExactly("own");
    }
  }

  @SpringBootTest(
      properties = {
        Bare.NO_FLYWAY,
        "spring.sql.init.mode=always",
        "spring.sql.init.schema-locations=classpath:plain.sql"
      })
  static class Script extends HasItems {}

  @SpringBootTest(
      properties = {
        Bare.NO_FLYWAY,
        "spring.liquibase.enabled=true",
        "spring.liquibase.change-log=changes.sql",
        "spring.liquibase.url=${spring.flyway.url}"
      })
  static class Liquibase extends HasItems {}

  @Entity(name = "item")
  static class Item {
    @Id String name;
  }

  @SpringBootTest(properties = {Bare.NO_FLYWAY, "spring.jpa.hibernate.ddl-auto=create-drop"})
  static class Hibernate extends HasItems {}

  @SpringBootTest(properties = Bare.NO_FLYWAY)
  @Sandbox
  static class Configured {
    static Postgres db = new Postgres().setting("work_mem", "5MB").migrate("plain.sql");
    @Autowired JdbcTemplate jdbc;

    @RepeatedTest(2)
    void test() {
      assertThat(jdbc.update("INSERT INTO item VALUES ('own')")).isOne();
      assertThat(
              jdbc.queryForObject(
                  "SELECT count(*) || current_setting('work_mem') FROM item", String.class))
          .isEqualTo("15MB");
    }
  }

  @SpringBootTest(
      properties = {
        "spring.flyway.schemas=Shop",
        "spring.datasource.url=jdbc:postgresql://127.0.0.1:${decoy.port}/shop?stringtype=unspecified",
        "spring.datasource.hikari.schema=Shop",
        "spring.datasource.hikari.auto-commit=false",
        "spring.datasource.hikari.isolate-internal-queries=true",
        "spring.datasource.hikari.maximum-pool-size=3",
        "spring.datasource.hikari.transaction-isolation=TRANSACTION_SERIALIZABLE",
        "spring.datasource.hikari.connection-init-sql=SET statement_timeout = 7000"
      })
  @Sandbox
  static class Pool {
    Postgres db;
    @Autowired HikariDataSource pool;

    @RepeatedTest(3)
    void test() throws SQLException {
      assertThat(pool.getMaximumPoolSize()).isEqualTo(3);
      try (Connection connection = pool.unwrap(HikariDataSource.class).getConnection()) {
        JdbcTemplate jdbc = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
        assertThat(connection.getAutoCommit()).isFalse();
        assertThat(jdbc.update("DELETE FROM note WHERE id = ?", "0")).isOne();
        assertThat(jdbc.queryForObject("SHOW statement_timeout", String.class)).isEqualTo("7s");
        assertThat(jdbc.queryForObject("SHOW transaction_isolation", String.class))
            .isEqualTo("serializable");
        connection.commit();
      }
    }
  }

  @Sandbox(shared = true)
  static class SharedPool extends Pool {}

  static class TwoPools {
    @Bean
    @Primary
    DataSource ordersDataSource() {
      return inCode();
    }

    @Bean
    DataSource reportsDataSource() {
      return new LazyConnectionDataSourceProxy(inCode());
    }

    private static DataSource inCode() {
      HikariDataSource pool = new HikariDataSource();
      pool.setJdbcUrl(
          "jdbc:postgresql://127.0.0.1:" + System.getProperty("decoy.port") + "/production");
      return pool;
    }
  }

  @SpringBootTest(properties = Bare.NO_FLYWAY)
  @Import(TwoPools.class)
  @Sandbox
  static class Several {
    Postgres orders;
    Postgres reports;

    @Autowired
    @Qualifier("reportsDataSource")
    DataSource source;

    @RepeatedTest(2)
    void test(TestScope t) {
      new JdbcTemplate(source).execute("CREATE TABLE made ()");

      String exists = "SELECT to_regclass('made') IS NOT NULL";
      assertThat(new JdbcTemplate(reports.dataSource(t)).queryForObject(exists, Boolean.class))
          .isTrue();
      assertThat(new JdbcTemplate(orders.dataSource(t)).queryForObject(exists, Boolean.class))
          .isFalse();
    }
  }

  @Sandbox(shared = true)
  static class SharedSeveral extends Several {}

  @Test
  void eachHasItsOwnStartingState() throws Exception {
    Launch.of(
            4,
            Script.class,
            Liquibase.class,
            Hibernate.class,
            Configured.class,
            Pool.class,
            SharedPool.class,
            Several.class,
            SharedSeveral.class)
        .assertPasses(21);
  }

  @Test
  void poolsAreSetUpInSerialTestsToo() throws Exception {
    Launch.of(1, Pool.class, Several.class).assertPasses(5);
  }
}
