package example.shop;

import static example.shop.OpenShop.SHOP;
import static example.shop.SignedIn.CUSTOMER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.services.Changes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/** Helpers, the context, soft checks, steps and a race. */
@TestSuite(parallel = true, timeout = "1m")
class StockTest {
  OpenShop open;
  SignedIn signedIn;
  Slowest slowest;

  @Test
  void anOrderIsAllOrNothing(Context ctx, TestScope t) {
    Shop shop = ctx.get(SHOP);

    assertThatThrownBy(() -> shop.checkout(ctx.get(CUSTOMER), Map.of("mug", 1, "tea", 11)))
        .isInstanceOf(Refused.class);

    t.check(() -> shop.orders().isEmpty());
    t.check(() -> assertThat(shop.stock("mug")).isEqualTo(2));
  }

  @Test
  void aSaleChangesTheStock(Context ctx, TestScope t) throws Exception {
    ctx.get(SHOP).checkout(ctx.get(CUSTOMER), Map.of("tea", 2));

    Changes changes = open.db.changes(t);
    assertThat(changes.inserted("orders").get(0)).containsEntry("cents", "700");
    assertThat(changes.updated("products").get(0).after()).containsEntry("stock", "8");
  }

  @Test
  void theLastMugsAreSoldOnce(Context ctx, TestScope t) throws Exception {
    Shop shop = ctx.get(SHOP);
    List<Future<Throwable>> buyers = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      buyers.add(
          t.async(() -> catchThrowable(() -> shop.checkout(ctx.get(CUSTOMER), Map.of("mug", 2)))));
    }
    for (Future<Throwable> buyer : buyers) {
      buyer.get();
    }
    assertThat(shop.orders()).containsExactly(1800);
  }

  @Test
  void aNewPriceReplacesTheCachedOne(Context ctx, TestGroup t) {
    Prices prices = ctx.get(SHOP).prices();
    t.step("the price is cached", s -> assertThat(prices.cents("tea")).isEqualTo(350));
    t.step("it changes", s -> prices.change("tea", 400));
    t.step("the new one is charged", s -> assertThat(prices.cents("tea")).isEqualTo(400));
  }

  @Test(exclusive = true, locks = "locale", tags = "slow")
  void aTestThatRunsAloneMaySetProperties(TestScope t) {
    t.setProperty("shop.mode", "sale");
    assertThat(System.getProperty("shop.mode")).isEqualTo("sale");
  }
}
