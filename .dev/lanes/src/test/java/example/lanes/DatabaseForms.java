package example.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.Sandbox;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.postgresql.ds.PGSimpleDataSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration;
import org.springframework.boot.flyway.autoconfigure.FlywayConnectionDetails;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.boot.jdbc.autoconfigure.JdbcTemplateAutoConfiguration;
import org.springframework.boot.r2dbc.autoconfigure.R2dbcAutoConfiguration;
import org.springframework.boot.r2dbc.autoconfigure.R2dbcConnectionDetails;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.AbstractDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.test.context.DynamicPropertyRegistrar;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestPropertySource;
import reactor.core.publisher.Mono;

/** The ways in which an application names a database. Each class has one test, which must pass. */
final class DatabaseForms {
  private static final String POSTGRES = "jdbc:postgresql://127.0.0.1:${named.port}/production";
  private static final String MYSQL = "jdbc:mysql://127.0.0.1:${named.port}/production";

  private DatabaseForms() {}

  @ImportAutoConfiguration({
    DataSourceAutoConfiguration.class,
    JdbcTemplateAutoConfiguration.class,
    FlywayAutoConfiguration.class
  })
  static class App {}

  @SpringBootTest(classes = App.class)
  @Sandbox
  abstract static class Migrated {
    @Test
    void test(@Autowired JdbcTemplate jdbc) {
      assertThat(jdbc.update("INSERT INTO mark VALUES ('own')")).isOne();
    }
  }

  static class OnPostgres extends Migrated {
    Postgres db;
  }

  static class Dynamic extends OnPostgres {
    @DynamicPropertySource
    static void point(DynamicPropertyRegistry properties) {
      properties.add("spring.flyway.url", () -> Named.POSTGRES);
      properties.add(
          "spring.datasource.url",
          () -> {
            throw new IllegalStateException("The container is not running");
          });
    }
  }

  @Import(Registered.Beans.class)
  static class Registered extends OnPostgres {
    static class Beans {
      @Bean
      DynamicPropertyRegistrar registrar() {
        return properties -> properties.add("app.url", () -> Named.POSTGRES);
      }

      @Bean
      DataSource dataSource(@Value("${app.url}") String url) {
        return started(url, "nobody");
      }
    }
  }

  static HikariDataSource started(String url, String user) {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl(url);
    config.setUsername(user);
    return new HikariDataSource(config);
  }

  @Import(Details.Beans.class)
  static class Details extends OnPostgres {
    record Both(String getJdbcUrl, String getUsername, String getPassword)
        implements JdbcConnectionDetails, FlywayConnectionDetails {
      @Override
      public String getDriverClassName() {
        return "org.postgresql.Driver";
      }
    }

    static class Beans {
      @Bean
      Both details() {
        return new Both(Named.POSTGRES, "nobody", "unknown");
      }
    }
  }

  @Import(Inner.Beans.class)
  static class Inner extends OnPostgres {
    static class Beans {
      @Bean
      DataSource dataSource() {
        PGSimpleDataSource inner = new PGSimpleDataSource();
        inner.setUrl(Named.POSTGRES + "?sslmode=require");
        HikariDataSource pool = new HikariDataSource();
        pool.setDataSource(inner);
        return new com.p6spy.engine.spy.P6DataSource(new LazyConnectionDataSourceProxy(pool));
      }
    }
  }

  @TestPropertySource(
      properties = {
        "app.orders.data-source-class-name=org.postgresql.ds.PGSimpleDataSource",
        "app.orders.data-source-properties.serverName=127.0.0.1",
        "app.orders.data-source-properties.portNumber=${named.port}"
      })
  @Import(Bound.class)
  static class ByClass extends OnPostgres {}

  static class Bound {
    @Bean
    @ConfigurationProperties("app.orders")
    HikariDataSource ordersDataSource() {
      return new HikariDataSource();
    }
  }

  @TestPropertySource(
      properties = {
        "app.orders.jdbc-url=jdbc:p6spy:postgresql://127.0.0.1:${named.port}/production",
        "app.orders.driver-class-name=com.p6spy.engine.spy.P6SpyDriver"
      })
  @Import(Bound.class)
  static class Spied extends OnPostgres {}

  @Import(HomeMade.Source.class)
  static class HomeMade extends OnPostgres {
    static class Source extends AbstractDataSource {
      @Override
      public Connection getConnection() throws SQLException {
        return DriverManager.getConnection(Named.POSTGRES);
      }

      @Override
      public Connection getConnection(String user, String password) throws SQLException {
        return getConnection();
      }
    }
  }

  @TestPropertySource(
      properties = {
        "spring.datasource.url=" + MYSQL,
        "spring.datasource.hikari.username=nobody",
        "spring.flyway.url=" + MYSQL,
        "spring.flyway.user=owner",
        "spring.flyway.password=${A_VARIABLE_OF_PRODUCTION}"
      })
  static class MySqlLogins extends Migrated {
    MariaDb db;
  }

  @TestPropertySource(
      properties = {"app.url=" + MYSQL, "app.username=nobody", "app.password=unknown"})
  @Import(MySqlPrefix.Beans.class)
  static class MySqlPrefix extends Migrated {
    MariaDb db;

    static class Beans {
      @Bean
      @ConfigurationProperties("app")
      HikariConfig config(@Value("${app.url}") String url) {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(url);
        return config;
      }

      @Bean
      DataSource dataSource(HikariConfig config) {
        return new HikariDataSource(config);
      }
    }
  }

  @SpringBootTest(classes = Reactive.Beans.class, properties = "spring.datasource.url=" + POSTGRES)
  @Sandbox
  static class Reactive {
    @ImportAutoConfiguration(R2dbcAutoConfiguration.class)
    static class Beans {
      @Bean
      R2dbcConnectionDetails details() {
        return () ->
            ConnectionFactoryOptions.parse(
                "r2dbc:postgresql://nobody@" + Named.ADDRESS + "/production");
      }
    }

    Postgres db;

    @Test
    void test(@Autowired ConnectionFactory connections) {
      assertThat(
              Mono.from(connections.create())
                  .flatMap(open -> Mono.from(open.close()).thenReturn("connected"))
                  .block())
          .isEqualTo("connected");
    }
  }

  static final List<Class<?>> ALL =
      List.of(
          Dynamic.class,
          Registered.class,
          Details.class,
          Inner.class,
          ByClass.class,
          Spied.class,
          HomeMade.class,
          MySqlLogins.class,
          MySqlPrefix.class,
          Reactive.class);
}
