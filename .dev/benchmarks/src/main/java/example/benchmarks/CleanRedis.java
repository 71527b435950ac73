package example.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.Body;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.redis.Redis;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import redis.clients.jedis.Jedis;
import redis.embedded.RedisServer;
import redis.embedded.core.ExecutableProvider;

/** The cost of a test that finds a clean Redis, connects, writes a key, and is cleaned up after. */
final class CleanRedis {
  private CleanRedis() {}

  private static void test(Jedis client) {
    try (client) {
      if (client.incr("visits") != 1) {
        throw new IllegalStateException("The server was not clean");
      }
    }
  }

  static void compare(TestGroup t) throws Exception {
    Redis cache = t.use(new Redis());
    Body<TestScope> body = s -> test(new Jedis(cache.uri(s)));
    File binary = ExecutableProvider.newJarResourceProvider().get();
    new Race("A clean Redis")
        .add("Ensuite, in place", 300, () -> t.run("test", body))
        .add(
            "Ensuite, a parallel scope's copy",
            300,
            () -> {
              t.parallel("test", body);
              t.join();
            })
        .add(
            "a new process from embedded-redis",
            10,
            () -> {
              RedisServer server =
                  RedisServer.newRedisServer()
                      .bind("127.0.0.1")
                      .port(freePort())
                      .setting("save \"\"")
                      .build();
              server.start();
              try {
                test(new Jedis("127.0.0.1", server.ports().get(0)));
              } finally {
                server.stop();
              }
            })
        .add("a new process, started bare", 30, () -> bareProcess(binary))
        .run(7);
  }

  private static void bareProcess(File binary) throws IOException, InterruptedException {
    int port = freePort();
    Process server =
        new ProcessBuilder(
                binary.getPath(),
                "--bind",
                "127.0.0.1",
                "--port",
                Integer.toString(port),
                "--save",
                "")
            .start();
    try (BufferedReader log = server.inputReader(UTF_8)) {
      if (log.lines().noneMatch(line -> line.contains("Ready to accept"))) {
        throw new IOException("Redis did not start");
      }
      test(new Jedis("127.0.0.1", port));
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }
}
