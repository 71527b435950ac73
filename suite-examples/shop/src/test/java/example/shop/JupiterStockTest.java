package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.jupiter.EnsuiteExtension;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(EnsuiteExtension.class)
class JupiterStockTest {
  Postgres db = new Postgres().migrate("db/migration");
  Redis cache;
  Shop shop;

  @BeforeEach
  void open(TestScope t) {
    shop = new Shop(db.dataSource(t), cache.uri(t));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10})
  void takesFromAFullStock(int count) throws Exception {
    shop.checkout(shop.register("a customer"), Map.of("tea", count));

    assertThat(shop.stock("tea")).isEqualTo(10 - count);
  }
}
