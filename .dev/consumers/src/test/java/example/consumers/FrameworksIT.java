package example.consumers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Applications on each framework, with Jupiter's parallel mode on. */
@Tag("matrix")
class FrameworksIT {
  private static final InetSocketAddress LOOPBACK =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  @TempDir Path dir;

  /** Stands for every server that an application's configuration names. */
  private ServerSocketChannel named;

  @BeforeEach
  void listen() throws IOException {
    named = ServerSocketChannel.open().bind(LOOPBACK);
    named.configureBlocking(false);
  }

  @AfterEach
  void nothingHasReachedANamedServer() throws IOException {
    try (ServerSocketChannel server = named) {
      assertThat(server.accept()).isNull();
    }
  }

  private Build passes(int tests, String project, String... options) throws Exception {
    Stream<String> always =
        Stream.of(
            "test",
            "-Dnamed.port=" + named.socket().getLocalPort(),
            "-DargLine=-XX:TieredStopAtLevel=1");
    Build build =
        Project.copy(project, dir)
            .maven(Stream.concat(always, Stream.of(options)).toArray(String[]::new));
    assertThat(build.assertGreen().cases())
        .hasSize(tests)
        .allMatch(test -> test.status().equals("passed"));
    return build;
  }

  @Test
  void quarkusProfilesShareOneRun() throws Exception {
    Build build = passes(39, "quarkus", "-Densuite.report=" + dir.resolve("report"));
    assertThat(build.log()).doesNotContain("Docker");
    assertThat(dir.resolve("report/runs").toFile().list())
        .filteredOn(run -> run.endsWith(".json"))
        .hasSize(1);
    assertThat(dir.resolve("report").toFile().list())
        .contains("notes.ProfileTest.json", "notes.CleanTest.json");
  }

  @Test
  void quarkusNeedsNoAnnotationAndRunsInForks() throws Exception {
    passes(
        13,
        "quarkus",
        "-Densuite.sandbox=all",
        "-Densuite.containers=replace",
        "-Dtest=*Check",
        "-DforkCount=2");
  }

  @Test
  void quarkusRunsWhereMariaDbStandsInForMySql() throws Exception {
    passes(2, "quarkus-mysql");
  }

  @Test
  void micronautsTestResourcesAreAskedToStartNothing() throws Exception {
    List<String> calls = new CopyOnWriteArrayList<>();
    HttpServer resources = HttpServer.create(LOOPBACK, 0);
    resources.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          calls.add(path + " " + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          String offered =
              "[\"datasources.default.url\",\"datasources.default.username\","
                  + "\"datasources.default.password\",\"datasources.default.driver-class-name\","
                  + "\"redis.uri\",\"kafka.bootstrap.servers\"]";
          byte[] answer =
              (path.equals("/list") ? offered : path.startsWith("/close") ? "true" : "[]")
                  .getBytes(UTF_8);
          exchange.getResponseHeaders().add("Content-Type", "application/json");
          exchange.sendResponseHeaders(200, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    resources.start();
    try {
      String uri = "http://127.0.0.1:" + resources.getAddress().getPort();
      passes(39, "micronaut", "-Dmicronaut.test.resources.server.uri=" + uri);
    } finally {
      resources.stop(0);
    }
    assertThat(calls)
        .anyMatch(call -> call.startsWith("/list"))
        .noneMatch(call -> call.startsWith("/resolve"));
  }

  @Test
  void micronautNeedsNoAnnotation() throws Exception {
    passes(15, "micronaut", "-Densuite.sandbox=all", "-Dtest=*Check");
  }

  @Test
  void springsMailAndSpringCloudAwsInLanesAndOnContainers() throws Exception {
    assertThat(passes(12, "storage").log())
        .contains(
            "the container axllent/mailpit:v1.21 is restored after each test",
            "S3 is in place of s3://localhost:");
  }

  @ParameterizedTest
  @ValueSource(strings = {"quarkus", "micronaut"})
  void theExamplePasses(String framework) throws Exception {
    passes(3, "../../../../suite-examples/" + framework);
  }
}
