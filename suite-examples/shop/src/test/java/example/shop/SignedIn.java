package example.shop;

import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.sql.SQLException;

/** A helper of one's own: each test gets a customer, through the context. */
class SignedIn implements BeforeTest {
  static final Key<Integer> CUSTOMER = Key.named("customer");

  OpenShop shop; // null: gets the suite's, and so runs after it

  @Override
  public Context beforeTest(Context ctx, TestScope t) throws SQLException {
    int customer = ctx.get(OpenShop.SHOP).register("customer of " + t.name());
    t.log("signed in as customer %d", customer);
    return ctx.with(CUSTOMER, customer);
  }
}
