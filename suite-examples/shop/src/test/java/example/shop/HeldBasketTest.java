package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.expect.Mocks;
import java.time.Clock;
import java.time.Instant;
import org.mockito.Mock;
import org.mockito.Mockito;

/** Mockito's annotations and thread-bound state. */
class HeldBasketTest implements BeforeTest {
  static final ThreadLocal<String> TENANT = new ThreadLocal<>();

  Mocks mocks;
  @Mock Clock clock;

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    TENANT.set("tenant of " + t.name());
    return ctx.carrying(TENANT);
  }

  @Test
  void isHeldAtFirst(TestScope t) throws Exception {
    Mockito.when(clock.instant()).thenReturn(Instant.EPOCH);

    assertThat(new Basket(clock).isHeld()).isTrue();
    assertThat(t.async(() -> TENANT.get()).get()).isEqualTo("tenant of isHeldAtFirst");
  }
}
