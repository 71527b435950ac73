package dev.ensuite.helpers.redis;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.IsolationContract;
import java.util.List;
import redis.clients.jedis.Jedis;

class ContractTest extends IsolationContract {
  Redis cache;

  @Override
  protected Client connect(TestScope t) {
    Jedis redis = new Jedis(cache.uri(t));
    return new Client() {
      @Override
      public synchronized void add(String item) {
        redis.rpush("items", item);
      }

      @Override
      public synchronized List<String> items() {
        return redis.lrange("items", 0, -1);
      }
    };
  }
}
