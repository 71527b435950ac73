package example.bookings;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import java.net.URI;
import org.flywaydb.core.Flyway;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** The application started by hand, with no sandbox. */
class RunningApp implements BeforeSuite {
  Postgres db =
      new Postgres().migrate(source -> Flyway.configure().dataSource(source).load().migrate());
  Redis cache;
  HttpMock payments;

  ConfigurableApplicationContext spring;
  HttpTarget api;

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    spring =
        t.manage(
            new SpringApplicationBuilder(BookingsApplication.class)
                .registerShutdownHook(false)
                .run(
                    "--server.port=0",
                    "--spring.datasource.url=" + db.jdbcUrl(t),
                    "--spring.data.redis.url=" + cache.uri(t),
                    "--payments.url=" + payments.server(t).url()));
    String port = spring.getEnvironment().getProperty("local.server.port");
    api = HttpTarget.of(URI.create("http://127.0.0.1:" + port));
    return ctx;
  }
}
