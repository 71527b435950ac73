package example.benchmarks;

import dev.ensuite.Body;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.redis.Redis;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import redis.clients.jedis.Jedis;
import redis.embedded.RedisServer;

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
        .run(7);
  }

  static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }
}
