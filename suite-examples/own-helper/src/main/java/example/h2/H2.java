package example.h2;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.Isolator;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.io.IOException;
import java.util.List;

/** An H2 database for every test. */
public final class H2
    implements BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest, Addressable.Sql {
  private static final Key<H2Pool> POOL = Key.named("H2 servers");

  private final Isolator<H2Copy, List<String>> isolator = new Isolator<>("the H2 database");

  @Override
  public String jdbcUrl(TestScope t) throws IOException {
    return isolator.copy(t).url(t);
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    return isolator.open(ctx, t, t.shared(POOL, H2Pool::new));
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public String kind() {
    return "h2";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) throws IOException {
    return isolator.copy(t).address(t);
  }
}
