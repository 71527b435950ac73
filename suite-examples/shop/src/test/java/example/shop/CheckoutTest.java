package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import java.util.List;
import java.util.Map;

/** A first suite: two fields, and every test has a database and a cache of its own. */
@TestSuite(parallel = true)
class CheckoutTest {
  Postgres db = new Postgres().migrate("db/migration");
  Redis cache;

  @Test
  void takesTheGoodsFromStock(TestScope t) throws Exception {
    Shop shop = new Shop(db.dataSource(t), cache.uri(t));

    shop.checkout(shop.register("first customer"), Map.of("tea", 2, "mug", 1));

    assertThat(shop.orders()).containsExactly(1600);
    assertThat(shop.stock("tea")).isEqualTo(8);
  }

  @Test
  void chargesByQuantity(TestGroup t) {
    for (int quantity : List.of(1, 5, 10)) {
      t.parallel(
          quantity + " of tea",
          s -> {
            Shop shop = new Shop(db.dataSource(s), cache.uri(s));
            shop.checkout(shop.register("first customer"), Map.of("tea", quantity));
            assertThat(shop.orders()).containsExactly(350 * quantity);
          });
    }
  }
}
