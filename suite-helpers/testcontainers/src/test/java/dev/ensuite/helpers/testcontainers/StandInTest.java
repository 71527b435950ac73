package dev.ensuite.helpers.testcontainers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.BindMode;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.JdbcDatabaseContainer;
import org.testcontainers.containers.MariaDBContainer;
import org.testcontainers.containers.MySQLContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.PostgreSQLContainer;
import org.testcontainers.images.builder.Transferable;
import org.testcontainers.junit.jupiter.Container;
import org.testcontainers.junit.jupiter.Testcontainers;
import org.testcontainers.utility.DockerImageName;

/** Declarations as projects have them, with no sandbox and no Docker. */
@SuppressWarnings({"deprecation", "resource"}) // the classes that both 1.21 and 2 have
class StandInTest {
  private static final String INIT = "/docker-entrypoint-initdb.d/";

  static JdbcTemplate sql(JdbcDatabaseContainer<?> container) {
    return new JdbcTemplate(
        new DriverManagerDataSource(
            container.getJdbcUrl(), container.getUsername(), container.getPassword()));
  }

  @Test
  void postgresHasItsNameLoginScriptsAndOptions() throws Exception {
    int port;
    try (Network network = Network.newNetwork();
        PostgreSQLContainer<?> postgres =
            new PostgreSQLContainer<>(
                    DockerImageName.parse("mirror.test/hub/library/postgres:15")
                        .asCompatibleSubstituteFor("postgres"))
                .withDatabaseName("My-shop")
                .withUsername("o\"wner")
                .withPassword("it's")
                .withNetwork(network)
                .withTmpFs(Map.of("/data", "rw"))
                .withClasspathResourceMapping("items.sql", INIT + "1.sql", BindMode.READ_ONLY)
                .withCopyToContainer(
                    Transferable.of("INSERT INTO item VALUES ('Tail'), ('é')"), INIT + "2.sql")
                .withCopyToContainer(
                    Transferable.of("work_mem = '9MB' # more\nmax_connections 20"), "/etc/pg.conf")
                .withCommand(
                    "postgres", "-c", "config_file=/etc/pg.conf", "--max-connections=33")) {
      assertThat(Launch.errorsOf(postgres::start))
          .containsOnlyOnce("is served by PostgreSQL 18")
          .contains("embedded-postgres-binaries");
      JdbcTemplate sql = sql(postgres);
      assertThat(
              sql.queryForObject(
                  "SELECT concat_ws(' ', current_database(), current_user,"
                      + " current_setting('work_mem'), current_setting('max_connections'))",
                  String.class))
          .isEqualTo("My-shop o\"wner 9MB 33");
      assertThat(sql.queryForList("SELECT name FROM item ORDER BY 1", String.class))
          .containsExactly("é", "seed", "Tail");
      assertThatThrownBy(
              () -> DriverManager.getConnection(postgres.getJdbcUrl(), "o\"wner", "wrong"))
          .hasMessageContaining("password");
      assertThatThrownBy(() -> postgres.execInContainer("ls", "/"))
          .hasMessageContaining("the command \"ls /\"");
      port = postgres.getFirstMappedPort();
    }
    assertThatThrownBy(() -> new Socket("127.0.0.1", port).close())
        .isInstanceOf(ConnectException.class);
  }

  @Test
  void soDoesMySql() throws Exception {
    try (MySQLContainer<?> mysql =
        new MySQLContainer<>("mysql:8.4")
            .withDatabaseName("my_shop")
            .withUsername("owner")
            .withPassword("it's")
            .withInitScript("items.sql")
            .withCopyToContainer(Transferable.of("CREATE TABLE early (id int)"), INIT + "1.sql")
            .withCopyToContainer(
                Transferable.of(
                    "[client]\n"
                        + "port=1\n"
                        + "[mysqld]\n"
                        + "sql-mode = \"ANSI_QUOTES,STRICT_TRANS_TABLES\" # so\n"),
                "/etc/mysql/conf.d/own.cnf")
            .withCommand(
                "--max-connections",
                "33",
                "--skip-name-resolve",
                "--default-authentication-plugin=mysql_native_password")) {
      assertThat(Launch.errorsOf(mysql::start)).contains("mysql:8.4 is served by MariaDB");
      assertThat(
              sql(mysql)
                  .queryForObject(
                      "SELECT CONCAT_WS(' ', DATABASE(), CURRENT_USER(), @@sql_mode,"
                          + " @@max_connections, name) FROM item LEFT JOIN early ON true",
                      String.class))
          .isEqualTo("my_shop owner@% ANSI_QUOTES,STRICT_TRANS_TABLES 33 seed");
      try (Connection connection = mysql.createConnection("")) {
        assertThat(connection.getMetaData().getColumns(null, null, "item", "%").next()).isTrue();
        assertThat(connection.getMetaData().getSQLKeywords()).isNotEmpty();
      }
    }
  }

  @Test
  void mariaDbAndAJdbcUrlWork() {
    try (MariaDBContainer<?> mariaDb = new MariaDBContainer<>("mariadb:11.4")) {
      assertThat(Launch.errorsOf(mariaDb::start)).doesNotContain("warning");
      assertThat(sql(mariaDb).queryForObject("SELECT DATABASE()", String.class)).isEqualTo("test");
    }
    JdbcTemplate byUrl =
        new JdbcTemplate(
            new DriverManagerDataSource("jdbc:tc:postgresql:18:///db?TC_INITSCRIPT=items.sql"));
    assertThat(byUrl.queryForObject("SELECT name FROM item", String.class)).isEqualTo("seed");
  }

  @Test
  void redisHasItsPasswordAndAFixedPort() throws Exception {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    try (GenericContainer<?> redis =
        new GenericContainer<>("redis:7-alpine")
            .withExposedPorts(6379)
            .withCommand("redis-server", "--requirepass", "p\"w")) {
      redis.setPortBindings(List.of(port + ":6379"));
      redis.start();
      assertThat(redis.execInContainer("redis-cli", "-a", "p\"w", "incr", "n").getStdout())
          .isEqualTo("1\n");
      try (Socket client = new Socket("127.0.0.1", port)) {
        client.getOutputStream().write("PING\r\n".getBytes(UTF_8));
        assertThat(new String(client.getInputStream().readNBytes(7), UTF_8)).isEqualTo("-NOAUTH");
      }
    }
  }

  @Test
  void eachKafkaClassWorksWithItsSettings() throws Exception {
    var apache = new org.testcontainers.kafka.KafkaContainer("apache/kafka-native:3.8.0");
    var confluent =
        new org.testcontainers.kafka.ConfluentKafkaContainer("confluentinc/cp-kafka:7.8.0");
    var old =
        new org.testcontainers.containers.KafkaContainer(
            DockerImageName.parse("confluentinc/cp-kafka:7.4.0"));
    Map<GenericContainer<?>, Supplier<String>> all =
        Map.of(
            apache,
            apache::getBootstrapServers,
            confluent,
            confluent::getBootstrapServers,
            old,
            old::getBootstrapServers);
    for (var each : all.entrySet()) {
      try (GenericContainer<?> kafka = each.getKey().withEnv("KAFKA_NUM_PARTITIONS", "3")) {
        kafka.start();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", each.getValue().get()))) {
          assertThat(
                  admin
                      .createTopics(List.of(new NewTopic("t", Optional.empty(), Optional.empty())))
                      .numPartitions("t")
                      .get())
              .isEqualTo(3);
        }
      }
    }
  }

  private static GenericContainer<?> redis() {
    return new GenericContainer<>("redis:7").withExposedPorts(6379);
  }

  @Test
  void whatCannotBeHonouredIsNamed() {
    Map.<String, GenericContainer<?>>of(
            "the image mongo:7",
            new GenericContainer<>("mongo:7"),
            "the image someone/redis",
            new GenericContainer<>("someone/redis:7"),
            "the variable COLOUR",
            redis().withEnv("COLOUR", "red"),
            "the exposed port 80",
            redis().withExposedPorts(6379, 80),
            "the file /data/dump.rdb",
            redis().withCopyToContainer(Transferable.of("x"), "/data/dump.rdb"),
            "the option loadmodule",
            redis().withCommand("--loadmodule", "x.so"),
            "the option Privileged",
            redis().withPrivilegedMode(true),
            "the entrypoint file " + INIT + "a.sh",
            new PostgreSQLContainer<>("postgres:18")
                .withCopyToContainer(Transferable.of("true"), INIT + "a.sh"),
            "the option ssl",
            new PostgreSQLContainer<>("postgres:18").withCommand("-c", "ssl=on"),
            INIT + "items.sql, line 2",
            new PostgreSQLContainer<>("postgres:18")
                .withCopyToContainer(Transferable.of("\nwrong"), INIT + "items.sql"))
        .forEach(
            (named, container) ->
                assertThatThrownBy(container::start).rootCause().hasMessageContaining(named));
  }

  @Test
  void itAnswersNoOtherCaller() throws Exception {
    URI address = DockerClientFactory.instance().getTransportConfig().getDockerHost();
    assertThat(address.getHost()).isEqualTo("127.0.0.1");
    HttpURLConnection call =
        (HttpURLConnection)
            URI.create("http://" + address.getAuthority() + "/info").toURL().openConnection();
    assertThat(call.getResponseCode()).isEqualTo(403);
  }

  @Testcontainers(disabledWithoutDocker = true)
  abstract static class Optionally {
    @Test
    void test() {
      assertThat(DockerClientFactory.instance().isDockerAvailable()).isTrue();
    }
  }

  static class Served extends Optionally {
    @Container static GenericContainer<?> cache = redis();
  }

  static class InAStaticField extends Optionally {
    @Container static GenericContainer<?> mongo = new GenericContainer<>("mongo:7");
  }

  static class InAField extends Optionally {
    @Container GenericContainer<?> mongo = new GenericContainer<>("mongo:7");
  }

  static class InAnInitializer extends Optionally {
    static final GenericContainer<?> MONGO = new GenericContainer<>("mongo:7");

    static {
      MONGO.start();
    }
  }

  @Import(InABean.Beans.class)
  static class InABean extends Optionally {
    static class Beans {
      @Bean
      GenericContainer<?> mongo() {
        return new GenericContainer<>("mongo:7");
      }
    }
  }

  static class Assumes {
    @Test
    void test() {
      Assumptions.assumeTrue(DockerClientFactory.instance().isDockerAvailable());
      new GenericContainer<>("mongo:7").start();
    }
  }

  @Testcontainers
  static class Insists {
    @Container GenericContainer<?> mongo = new GenericContainer<>("mongo:7");

    @Test
    void test() {
      assertThat(mongo.isRunning()).isTrue();
    }
  }

  @Test
  void aClassThatWouldBeSkippedWithoutDockerStillIs() {
    Launch.of(
            Map.of(),
            Served.class,
            InAStaticField.class,
            InAField.class,
            InAnInitializer.class,
            InABean.class,
            Assumes.class)
        .assertPasses(1);
    assertThat(Launch.of(Map.of(), Insists.class).summary().getTestsFailedCount()).isOne();
  }

  @Test
  void anOptionFileIsReadWithAMarkAndWindowsLinesAndRefusedInUtf16() throws Exception {
    String text = "\uFEFFmaxmemory   7mb\r\n";
    Function<byte[], GenericContainer<?>> with =
        file ->
            redis().withCopyToContainer(Transferable.of(file), "/r.conf").withCommand("/r.conf");
    assertThatThrownBy(with.apply(text.getBytes(StandardCharsets.UTF_16LE))::start)
        .rootCause()
        .hasMessageContaining("/r.conf, which is not UTF-8");
    try (GenericContainer<?> redis = with.apply(text.getBytes(UTF_8))) {
      redis.start();
      assertThat(redis.execInContainer("redis-cli", "config", "get", "maxmemory").getStdout())
          .contains("7340032");
    }
  }
}
