package dev.ensuite.helpers.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.Outcome;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.redis.internal.Binary;
import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Machine;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.JedisPubSub;
import redis.clients.jedis.StreamEntryID;
import redis.clients.jedis.exceptions.JedisException;

@TestSuite(parallel = true)
class RedisTest implements BeforeSuite {
  private static final byte[] BINARY = {0, -1, '\r', '\n'};

  Redis cache;

  private Jedis client(TestScope t) {
    return new Jedis(cache.uri(t)); // left open on purpose
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    Jedis redis = client(t);
    redis.set(BINARY, BINARY);
    redis.rpush("list", "a", "b");
    redis.sadd("set", "a");
    redis.zadd("sorted", 1.5, "a");
    redis.hset("hash", "a", "1");
    redis.pfadd("distinct", "a", "b");
    redis.xadd("stream", new StreamEntryID(1, 1), Map.of("a", "1"));
    redis.xgroupCreate("stream", "readers", new StreamEntryID(), false);
    redis.set("expires", "soon");
    redis.expire("expires", 1000);
    redis.configSet("notify-keyspace-events", "xE");
    redis.select(7);
    redis.set("elsewhere", "7");
    return ctx;
  }

  private static void assertSeeded(Jedis redis) {
    redis.select(7);
    assertThat(redis.keys("*")).containsExactly("elsewhere");
    redis.select(0);
    assertThat(
            List.of(
                redis.dbSize(),
                redis.lrange("list", 0, -1),
                redis.smembers("set"),
                redis.zscore("sorted", "a"),
                redis.hgetAll("hash"),
                redis.pfcount("distinct"),
                redis.xlen("stream"),
                redis.xinfoGroups("stream").get(0).getName(),
                redis.ttl("list"),
                redis.configGet("notify-keyspace-events").values().toString()))
        .containsExactly(
            8L,
            List.of("a", "b"),
            Set.of("a"),
            1.5,
            Map.of("a", "1"),
            2L,
            1L,
            "readers",
            -1L,
            "[xE]");
    assertThat(redis.get(BINARY)).isEqualTo(BINARY);
    assertThat(redis.ttl("expires")).isBetween(1L, 1000L);
  }

  @Test
  void everyTypeAndExpiryIsCopiedAndRestored(TestGroup t) {
    Jedis parents = client(t);
    List<Consumer<Jedis>> changes =
        List.of(
            Jedis::flushAll,
            redis -> redis.persist("expires"),
            redis -> redis.swapDB(0, 7),
            redis -> redis.eval("redis.call('del', 'set')"),
            redis -> List.of(redis.del("hash"), redis.save()),
            redis ->
                List.of(
                    redis.configSet("notify-keyspace-events", "KA"),
                    redis.configSet("maxmemory", "1"),
                    redis.configResetStat()));
    for (Consumer<Jedis> change : changes) {
      t.run("in place", s -> change.accept(client(s)));
      assertSeeded(parents);
      t.parallel(
          "copy",
          s -> {
            assertSeeded(client(s));
            change.accept(client(s));
          });
    }
  }

  @Test
  void aStepLeavesItsChangesAndSnapshotsGoBack(TestGroup t) {
    Jedis redis = client(t);
    t.step("writes", s -> client(s).set("step", "kept"));
    Snapshot saved = cache.snapshot(t);
    cache.reset(t);
    assertThat(redis.dbSize()).isZero();
    cache.restore(t, saved);
    assertThat(redis.get("step")).isEqualTo("kept");
  }

  @Test
  void connectionsScriptsAndSubscriptionsEndWithTheirScope(TestGroup t) {
    Jedis parents = client(t);
    List<Runnable> laterWrites = new ArrayList<>();
    AtomicReference<String> script = new AtomicReference<>();
    t.run(
        "leaks",
        s -> {
          Jedis leaked = client(s);
          URI uri = cache.uri(s);
          script.set(leaked.scriptLoad("return 1"));
          laterWrites.addAll(
              List.of(() -> leaked.set("leak", "1"), () -> new Jedis(uri).set("leak", "2")));
          Jedis subscriber = client(s);
          new Thread(() -> catchThrowable(() -> subscriber.subscribe(new JedisPubSub() {}, "news")))
              .start();
          while (parents.pubsubChannels().isEmpty()) {
            Thread.sleep(2);
          }
        });
    assertThat(laterWrites)
        .hasSize(2)
        .allSatisfy(write -> assertThatThrownBy(write::run).isInstanceOf(JedisException.class));
    assertThat(parents.scriptExists(script.get())).isFalse();
    assertThat(parents.publish("news", "anyone?")).isZero();
    assertSeeded(parents);
  }

  @Test
  void aKeyThatExpiresIsNoChange(TestGroup t) {
    Jedis parents = client(t);
    parents.set("brief", "x");
    parents.pexpire("brief", 100);
    t.parallel(
        "outlasts it",
        s -> {
          while (parents.exists("brief")) {
            Thread.sleep(10);
          }
          assertSeeded(client(s));
        });
  }

  @Test
  void nobodyGetsInWithoutThePassword(TestScope t) {
    URI uri = cache.uri(t);
    assertThat(client(t).configGet("bind")).containsValue("127.0.0.1");
    assertThatThrownBy(() -> new Jedis(uri.getHost(), uri.getPort()).dbSize())
        .hasMessageContaining("NOAUTH");
  }

  @Test
  void aWriteToTheParentIsAFailureAndADeadServerIsNotHandedOn() {
    TestStats stats =
        Ensuite.dryRunGroup(
            t -> {
              Redis own = t.use(new Redis());
              Jedis parents = new Jedis(own.uri(t));
              t.parallel("shares", s -> parents.set("shared", "1"));
              t.parallel("shuts down", s -> new Jedis(own.uri(s)).shutdown());
              t.join();
              t.parallel("next", s -> assertThat(new Jedis(own.uri(s)).dbSize()).isZero());
            });
    assertThat(stats.failures()).singleElement().asString().contains("Something changed the cache");
    assertThat(stats.subtests())
        .extracting(TestStats::outcome)
        .containsExactly(Outcome.PASSED, Outcome.FAILED, Outcome.PASSED);
  }

  static class Pings {
    Redis cache;

    @Test
    void ping(TestScope t) {
      assertThat(new Jedis(cache.uri(t)).ping()).isEqualTo("PONG");
    }
  }

  @Test
  void anotherBinaryIsUsedAndALostPortRetried(TestScope t) throws Exception {
    Path script = t.tempDir().resolve("my redis");
    Files.writeString(
            script,
            "#!/bin/sh\n"
                + "if mkdir \"$0.tried\"; then echo 'bind: Address already in use'; exit 1; fi\n"
                + "exec '"
                + Binary.bundled(Machine.of(t), Machine.platform())
                + "' \"$@\"\n")
        .toFile()
        .setExecutable(true);
    assertThat(Ensuite.run(Map.of(Binary.SETTING, script.toString()), Pings.class).passed())
        .isTrue();
    assertThat(t.tempDir().resolve("my redis.tried")).exists();
  }

  @Test
  void aMissingBinaryNamesTheSetting(TestScope t) {
    assertThat(
            Ensuite.run(Map.of(Binary.SETTING, "no-such-redis"), Pings.class)
                .suites()
                .get(0)
                .failures()
                .get(0))
        .hasMessageContaining(Binary.SETTING + " is 'no-such-redis'");
    assertThat(
            Ensuite.run(Map.of("ensuite.redis.bin", "x"), Pings.class)
                .suites()
                .get(0)
                .failures()
                .get(0))
        .hasMessageContainingAll("no setting ensuite.redis.bin.", Binary.SETTING);
    assertThatThrownBy(() -> Binary.bundled(Machine.of(t), "windows-amd64"))
        .hasMessageContaining(Binary.SETTING);
  }
}
