package prices;

import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;

class PricesTest {
  private static final class Till implements BeforeTest {
    Prices prices;

    @Override
    public Context beforeTest(Context ctx, TestScope t) {
      prices = new Prices();
      return ctx;
    }
  }

  private Till till;

  @Test
  void works(TestGroup t) {
    t.run("in a named module", s -> s.check(() -> Prices.class.getModule().isNamed()));
    t.run("with a private helper", s -> s.check(() -> till.prices.cents() == 250));
  }
}
