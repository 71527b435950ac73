package example.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Sandbox;
import io.lettuce.core.RedisClient;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.apache.kafka.clients.admin.AdminClient;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration;
import org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.boot.kafka.autoconfigure.KafkaAutoConfiguration;
import org.springframework.boot.kafka.autoconfigure.KafkaConnectionDetails;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Profile;
import org.springframework.data.redis.connection.RedisClusterConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.TestPropertySource;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisPool;

/**
 * However an application names a server, it gets the sandbox's, and the named one hears nothing.
 */
class ElsewhereTest {
  @BeforeEach
  void forget() {
    Named.CALLS.set(0);
  }

  @org.junit.jupiter.api.AfterEach
  void theNamedServerHeardNothing() {
    assertThat(Named.CALLS).hasValue(0);
  }

  @ImportAutoConfiguration({DataRedisAutoConfiguration.class, KafkaAutoConfiguration.class})
  static class App {}

  @SpringBootTest(classes = App.class)
  @Sandbox
  abstract static class Caches {
    Redis cache;

    @Test
    void test(TestScope t, @Autowired StringRedisTemplate redis) {
      redis.opsForValue().set("key", "own");
      try (Jedis ours = new Jedis(cache.uri(t))) {
        assertThat(ours.get("key")).isEqualTo("own");
      }
    }
  }

  @TestPropertySource(
      properties = {
        "spring.data.redis.sentinel.master=main",
        "spring.data.redis.sentinel.nodes=127.0.0.1:${named.port}"
      })
  static class Sentinel extends Caches {}

  @TestPropertySource(
      properties = {
        "spring.data.redis.cluster.nodes=127.0.0.1:${named.port}",
        "spring.data.redis.client-type=jedis"
      })
  static class JedisCluster extends Caches {}

  @Import(InCode.Beans.class)
  @TestPropertySource(properties = "app.redis=rediss://nobody:unknown@127.0.0.1:${named.port}")
  static class InCode extends Caches {
    static class Beans {
      @Bean
      LettuceConnectionFactory factory() {
        LettuceConnectionFactory factory =
            new LettuceConnectionFactory(new RedisClusterConfiguration(List.of(Named.ADDRESS)));
        factory.setEagerInitialization(true);
        return factory;
      }

      @Bean
      Jedis jedis(@Value("${app.redis}") URI uri) {
        return new Jedis(uri);
      }

      @Bean
      RedisClient withAnAddress(@Value("${app.redis}") String uri) {
        return RedisClient.create(uri);
      }

      @Bean
      RedisClient withNone() {
        return RedisClient.create();
      }
    }
  }

  @Import(RedisDetails.Details.class)
  static class RedisDetails extends Caches {
    static class Details implements DataRedisConnectionDetails {
      @Override
      public Standalone getStandalone() {
        return Standalone.of("127.0.0.1", Named.PORT);
      }
    }
  }

  @SpringBootTest(classes = App.class)
  @Sandbox
  abstract static class Sends {
    static Kafka kafka = new Kafka().topic("orders", 1);

    @Test
    void test(TestScope t, @Autowired KafkaTemplate<String, String> template) throws Exception {
      template.send("orders", "placed").get(1, TimeUnit.MINUTES);

      assertThat(kafka.records(t, "orders")).hasSize(1);
    }
  }

  @ActiveProfiles("list")
  static class Listed extends Sends {}

  @Import(KafkaDetails.Details.class)
  static class KafkaDetails extends Sends {
    static class Details implements KafkaConnectionDetails {
      @Override
      public List<String> getBootstrapServers() {
        return List.of(Named.ADDRESS);
      }
    }
  }

  @Import(OwnFactory.Beans.class)
  static class OwnFactory extends Sends {
    static class Beans {
      @Bean
      AdminClient admin(@Value("${spring.kafka.bootstrap-servers}") String servers) {
        return AdminClient.create(Map.of("bootstrap.servers", servers));
      }

      @Bean
      KafkaTemplate<String, String> template() {
        return new KafkaTemplate<>(
            new DefaultKafkaProducerFactory<>(
                Map.of("bootstrap.servers", Named.ADDRESS, "security.protocol", "SSL"),
                new StringSerializer(),
                new StringSerializer()));
      }
    }
  }

  @Test
  void eachFormIsPointedAtOurs() {
    List<Class<?>> forms = new ArrayList<>(DatabaseForms.ALL);
    forms.addAll(
        List.of(
            Sentinel.class,
            JedisCluster.class,
            InCode.class,
            RedisDetails.class,
            Listed.class,
            KafkaDetails.class,
            OwnFactory.class));

    assertThat(Run.of(Map.of(), forms)).isEqualTo(new Run(forms.size(), Map.of()));
  }

  static class Unmovable {
    @Bean
    @Profile("admin")
    AdminClient admin(@Value("${named.port}") int port) {
      return AdminClient.create(Map.of("bootstrap.servers", "127.0.0.1:" + port));
    }

    @Bean
    @Profile("eager")
    DataSource eager() {
      return DatabaseForms.started(Named.POSTGRES, "nobody");
    }

    @Bean
    @Profile("swallowing")
    Throwable swallowing() {
      return catchThrowable(() -> DriverManager.getConnection(Named.POSTGRES));
    }

    @Bean
    @Profile("reactive")
    ConnectionFactory reactive() {
      return ConnectionFactories.get("r2dbc:postgresql://nobody@" + Named.ADDRESS + "/production");
    }

    @Bean
    @Profile("jedis")
    JedisPool jedis() {
      return new JedisPool("127.0.0.1", Named.PORT);
    }

    @Bean
    @Profile("lettuce")
    RedisClient lettuce() {
      return RedisClient.create("redis://" + Named.ADDRESS);
    }
  }

  @SpringBootTest(classes = Unmovable.class)
  @Sandbox
  abstract static class Refused {
    Postgres db;
    Redis cache;

    @Test
    void test() {
      throw new AssertionError("It has started");
    }
  }

  @ActiveProfiles("admin")
  static class Admin extends Refused {
    Kafka kafka;
  }

  @ActiveProfiles("eager")
  static class Eager extends Refused {}

  @ActiveProfiles("swallowing")
  static class Swallowing extends Refused {}

  @ActiveProfiles("reactive")
  static class Reactive extends Refused {}

  @ActiveProfiles("jedis")
  static class JedisByHand extends Refused {}

  @ActiveProfiles("lettuce")
  static class LettuceByHand extends Refused {}

  @Test
  void aClientThatCannotBeMovedStopsTheStartAndIsNamed() {
    Run run =
        Run.of(
            Map.of(),
            List.of(
                Admin.class,
                Eager.class,
                JedisByHand.class,
                LettuceByHand.class,
                Reactive.class,
                Swallowing.class));

    assertThat(run.failures().values())
        .zipSatisfy(
            List.of("admin", "eager", "jedis", "lettuce", "reactive", "swallowing"),
            (failure, bean) -> assertThat(failure).contains("'" + bean + "'", "take a whole URL"));
  }

  @TestPropertySource(
      properties = {
        "spring.docker.compose.skip.in-tests=false",
        "spring.docker.compose.lifecycle-management=none",
        "spring.docker.compose.readiness.wait=never"
      })
  static class Composed extends DatabaseForms.OnPostgres {
    @BeforeEach
    void composeHasBeenAsked(ApplicationContext context) {
      assertThat(context.getBeanNamesForType(JdbcConnectionDetails.class))
          .containsExactly("jdbcConnectionDetailsForDb");
    }
  }

  @Import(DatabaseForms.Registered.Beans.class)
  static class FromVariables extends DatabaseForms.OnPostgres {
    @BeforeEach
    void anyVariableIsReplaced(@Value("${reports.url}") String url) {
      assertThat(url).startsWith("jdbc:postgresql:").doesNotContain("production");
    }
  }

  /** Runs in a JVM that has the variables. */
  public static void main(String[] arguments) {
    System.out.println(Run.of(Map.of(), List.of(Composed.class, FromVariables.class)));
    System.exit(0);
  }

  @Test
  void soAreTheShellsVariablesAndDockerCompose(@TempDir Path dir) throws Exception {
    Files.copy(Path.of("src/test/resources/docker"), dir.resolve("docker"))
        .toFile()
        .setExecutable(true);
    Files.writeString(dir.resolve("compose.yaml"), "services: {db: {image: postgres}}");
    ProcessBuilder jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName())
            .directory(dir.toFile())
            .redirectErrorStream(true);
    jvm.environment().merge("PATH", dir.toString(), (old, ours) -> ours + ":" + old);
    jvm.environment().put("NAMED_PORT", String.valueOf(Named.PORT));
    for (String variable : List.of("SPRING_DATASOURCE_URL", "SPRING_FLYWAY_URL", "REPORTS_URL")) {
      jvm.environment().put(variable, Named.POSTGRES);
    }

    assertThat(new String(jvm.start().getInputStream().readAllBytes()))
        .contains(new Run(2, Map.of()).toString());
  }
}
