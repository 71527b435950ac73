package dev.ensuite.helpers.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.CapturedOutput;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.util.Map;
import redis.clients.jedis.Jedis;

class FailureOutputTest {
  static class Fails {
    Redis cache;

    @Test
    void fails(TestGroup t) {
      Jedis parents = t.manage(new Jedis(cache.uri(t)));
      parents.mset("kept", "1", "changed", "1", "gone", "1");
      t.run(
          "child",
          s -> {
            Jedis redis = s.manage(new Jedis(cache.uri(s)));
            redis.set("changed", "two\nlines é");
            redis.del("gone");
            redis.lpush("list", "a");
            s.error("wrong");
          });
    }
  }

  @Test
  void showsTheKeysThatChanged(TestScope t) {
    CapturedOutput output = t.captureOutput();

    Ensuite.run(Map.of("ensuite.verbose", "true"), Fails.class);

    assertThat(output.out())
        .containsSubsequence(
            "Changed in the cache",
            "~ 'changed' is \"two\\nlines é\"",
            "- 'gone'",
            "+ 'list' is a list")
        .doesNotContain("kept");
  }
}
