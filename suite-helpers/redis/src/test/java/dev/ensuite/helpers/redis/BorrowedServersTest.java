package dev.ensuite.helpers.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.redis.internal.Binary;
import dev.ensuite.helpers.redis.internal.BorrowedServer;
import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.spi.Machine;
import java.net.URI;
import java.util.List;
import java.util.Map;
import redis.clients.jedis.Jedis;

class BorrowedServersTest {
  private static int start(TestScope t) throws Exception {
    String program = Binary.bundled(Machine.of(t), Machine.platform()).toString();
    return t.use(
            Command.of(
                    program,
                    "--bind",
                    "127.0.0.1",
                    "--port",
                    Command.PORT,
                    "--save",
                    "",
                    "--requirepass",
                    "p@ss")
                .readyOnLog("Ready"))
        .port();
  }

  private static String url(int port) {
    return "redis://:p%40ss@127.0.0.1:" + port;
  }

  private static Jedis admin(TestScope t, int port) {
    return t.manage(new Jedis(URI.create(url(port))));
  }

  @Test
  void twoServersKeepTheContractAndAreLeftEmpty(TestScope t) throws Exception {
    List<Integer> ports = List.of(start(t), start(t));
    RunStats run =
        Ensuite.run(
            Map.of(BorrowedServer.SETTING, url(ports.get(0)) + ", " + url(ports.get(1))),
            ContractTest.class);
    assertThat(run.passed()).isTrue();
    for (int port : ports) {
      assertThat(admin(t, port).dbSize()).isZero();
      assertThat(admin(t, port).aclUsers()).containsExactly("default");
    }
  }

  private static String failure(String url) {
    return Ensuite.run(Map.of(BorrowedServer.SETTING, url), ContractTest.class)
        .suites()
        .get(0)
        .failures()
        .get(0)
        .getMessage();
  }

  @Test
  void keysAreDeletedOnlyIfAKilledRunLeftThem(TestScope t) throws Exception {
    int port = start(t);
    admin(t, port).set("precious", "1");
    assertThat(failure(url(port)))
        .contains("it has keys, which the tests would delete")
        .doesNotContain("p%40ss", "p@ss");
    assertThat(admin(t, port).get("precious")).isEqualTo("1");

    admin(t, port).del("precious");
    BorrowedServer killed = BorrowedServer.claim(URI.create(url(port))).orElseThrow();
    admin(t, port).set("left", "1");
    assertThat(BorrowedServer.claim(URI.create(url(port)))).isEmpty();
    ((AutoCloseable) killed.claim()).close();
    assertThat(
            Ensuite.run(Map.of(BorrowedServer.SETTING, url(port)), RedisTest.Pings.class).passed())
        .isTrue();
    assertThat(admin(t, port).dbSize()).isZero();
  }

  @Test
  void aBadUrlOrPasswordNamesTheSetting(TestScope t) throws Exception {
    assertThat(failure("localhost:1/3")).contains(BorrowedServer.SETTING + " accepts");
    assertThat(failure("redis://:wrong@127.0.0.1:" + start(t)))
        .contains(BorrowedServer.SETTING, "WRONGPASS");
  }
}
