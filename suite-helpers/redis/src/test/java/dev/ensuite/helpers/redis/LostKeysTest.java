package dev.ensuite.helpers.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.AfterSubtest;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import redis.clients.jedis.Jedis;

/** Changes that no test's command makes in its own time. */
class LostKeysTest {
  private static final String LARGE = "x".repeat(10_000);

  private static void squeeze(Jedis redis) {
    redis.configSet("maxmemory-policy", "allkeys-random");
    redis.configSet("maxmemory", "1");
    while (redis.dbSize() == 50) {
      redis.get("price:1");
    }
  }

  @Test
  void evictedKeysComeBack(TestGroup t) {
    Redis cache = t.use(new Redis());
    Jedis parents = new Jedis(cache.uri(t));
    for (int i = 0; i < 50; i++) {
      parents.set("price:" + i, LARGE);
    }
    List<Consumer<Jedis>> ways =
        List.of(
            LostKeysTest::squeeze,
            ((Consumer<Jedis>) LostKeysTest::squeeze).andThen(Jedis::configResetStat));
    for (Consumer<Jedis> way : ways) {
      t.run("evicts", s -> way.accept(new Jedis(cache.uri(s))));
      assertThat(parents.dbSize()).isEqualTo(50);
    }

    parents.configSet("maxmemory-policy", "allkeys-lru");
    parents.configSet("maxmemory", "4000000");
    t.run(
        "floods a cache that has a limit",
        s -> {
          for (int i = 0; i < 1000; i++) {
            parents.set("flood:" + i, LARGE);
          }
        });
    t.parallel("copy", s -> assertThat(new Jedis(cache.uri(s)).keys("price:*")).hasSize(50));
    assertThat(parents.keys("*")).hasSize(50).allMatch(key -> key.startsWith("price:"));
    assertThat(parents.configGet("maxmemory")).containsValue("4000000");
  }

  @Test
  void aRestoreIsNotTakenForALateWrite(TestGroup t) {
    Redis cache = t.use(new Redis());
    Jedis application = new Jedis(cache.uri(t));
    application.set("kept", "1");
    List<CapturedOutput> output = new ArrayList<>();
    t.run(
        "writes",
        s -> {
          output.add(s.captureOutput());
          application.set("own", "1");
        });
    assertThat(application.keys("*")).containsExactly("kept");
    assertThat(output.get(0).err()).isEmpty();
  }

  @Test
  void aLateWriteIsUndoneAndNamed(TestGroup t) {
    List<Runnable> queue = new ArrayList<>();
    t.use(
        new AfterSubtest() {
          @Override
          public void afterSubtest(Context ctx, TestScope s) {
            queue.forEach(Runnable::run);
          }
        });
    Redis cache = t.use(new Redis());
    Jedis application = new Jedis(cache.uri(t));
    application.setex("kept", 1000, "1");
    List<CapturedOutput> output = new ArrayList<>();
    t.run(
        "orders",
        s -> {
          output.add(s.captureOutput());
          queue.add(() -> application.set("заказ", "tea"));
        });
    assertThat(application.keys("*")).containsExactly("kept");
    assertThat(output.get(0).err()).contains("the Redis key 'заказ' after " + t + "/orders");
  }
}
