package dev.ensuite.helpers.spring.bare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Launch;
import dev.ensuite.helpers.spring.Peer;
import dev.ensuite.helpers.spring.Sandbox;
import java.net.URI;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.listener.ChannelTopic;
import org.springframework.data.redis.listener.RedisMessageListenerContainer;
import org.springframework.test.context.TestPropertySource;
import org.springframework.web.client.RestClient;
import redis.clients.jedis.Jedis;

/** Other ways to Redis and to a peer. */
class ClientsTest {
  @EnableCaching
  static class Beans {
    final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

    @Bean
    RedisMessageListenerContainer listener(RedisConnectionFactory connections) {
      RedisMessageListenerContainer container = new RedisMessageListenerContainer();
      container.setConnectionFactory(connections);
      container.addMessageListener(
          (message, pattern) -> heard.add(message.toString()), new ChannelTopic("news"));
      return container;
    }
  }

  @SpringBootTest(
      properties = {Bare.NO_FLYWAY, "spring.cache.type=redis", "spring.data.redis.database=2"})
  @Import(Beans.class)
  @Sandbox
  static class WithLettuce {
    Postgres db;
    Redis cache;

    @Peer("prices.url")
    HttpMock prices;

    @Autowired Beans beans;
    @Autowired StringRedisTemplate redis;
    @Autowired CacheManager caches;

    @RepeatedTest(3)
    void cachesInItsOwnRedis(TestScope t) {
      assertThat(caches.getCache("names").putIfAbsent("key", t.name())).isNull();

      try (Jedis jedis = new Jedis(URI.create(cache.uri(t) + "/2"))) {
        assertThat(jedis.keys("*")).containsExactly("names::key");
      }
    }

    @Test
    void hears() throws InterruptedException {
      assertThat(redis.convertAndSend("news", "hello")).isOne();
      assertThat(beans.heard.poll(30, TimeUnit.SECONDS)).isEqualTo("hello");
    }

    @Test
    void aClientMadeByHand(TestScope t, @Value("${prices.url}") String url) {
      prices.server(t).route("GET", "/v1", Reply.text(200, "7"));

      assertThat(RestClient.create().get().uri(url).retrieve().body(String.class)).isEqualTo("7");
    }
  }

  @TestPropertySource(properties = "spring.data.redis.client-type=jedis")
  static class WithJedis extends WithLettuce {}

  @Test
  void testsThatRunAloneHaveThemAll() throws Exception {
    Launch.of(1, WithLettuce.class, WithJedis.class).assertPasses(10);
  }

  @Sandbox(shared = true)
  static class Shared extends WithLettuce {}

  @Test
  void soDoParallelOnesAndWithAListenerNoneShares() throws Exception {
    Launch.of(4, WithLettuce.class, Shared.class).assertPasses(10);
  }
}
