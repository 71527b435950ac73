package example.shop;

import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;

/** A helper made of helpers. The engine fills {@code cache}, and starts both before this one. */
class OpenShop implements BeforeTest, BeforeSubtest {
  static final Key<Shop> SHOP = Key.named("shop");

  Postgres db = new Postgres().migrate("db/migration");
  Redis cache;

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return ctx.with(SHOP, new Shop(db.dataSource(t), cache.uri(t)));
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return beforeTest(ctx, t);
  }
}
