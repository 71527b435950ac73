package example.usual;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import example.bookings.BookingsApplication;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.core.io.ClassPathResource;
import org.springframework.data.redis.core.RedisCallback;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import redis.embedded.RedisServer;

@SpringBootTest(
    classes = BookingsApplication.class,
    webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
abstract class SpringTestBase {
  static final WireMockServer PAYMENTS =
      new WireMockServer(WireMockConfiguration.options().bindAddress("127.0.0.1").dynamicPort());

  static String tables;

  @Autowired JdbcTemplate jdbc;
  @Autowired StringRedisTemplate redis;

  // The libraries' shutdown hooks stop PostgreSQL and Redis.
  @DynamicPropertySource
  static void servers(DynamicPropertyRegistry properties) throws IOException {
    EmbeddedPostgres postgres = EmbeddedPostgres.start();
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    RedisServer.newRedisServer().bind("127.0.0.1").port(port).build().start();
    PAYMENTS.start();
    properties.add("spring.datasource.url", () -> postgres.getJdbcUrl("postgres", "postgres"));
    properties.add("spring.data.redis.url", () -> "redis://127.0.0.1:" + port);
    properties.add("payments.url", () -> "http://127.0.0.1:" + PAYMENTS.port());
  }

  @AfterEach
  void clean() throws IOException {
    if (tables == null) {
      tables =
          jdbc.queryForObject(
              "SELECT string_agg(tablename, ', ') FROM pg_tables WHERE schemaname = 'public' AND"
                  + " tablename NOT LIKE 'flyway%'",
              String.class);
    }
    jdbc.execute("TRUNCATE " + tables + " RESTART IDENTITY");
    jdbc.execute(new ClassPathResource("db/migration/V2__seed.sql").getContentAsString(UTF_8));
    redis.execute((RedisCallback<Object>) connection -> connection.execute("FLUSHALL"));
    PAYMENTS.resetAll();
  }

  static IntStream rounds() {
    return IntStream.range(0, Integer.getInteger("rounds", 10));
  }
}
