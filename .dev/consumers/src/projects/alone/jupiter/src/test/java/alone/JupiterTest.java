package alone;

import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.jupiter.EnsuiteExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(EnsuiteExtension.class)
class JupiterTest {
  static final Key<String> NAME = Key.named("name");

  BeforeTest naming = (ctx, t) -> ctx.with(NAME, t.name());

  @Test
  void works(TestScope t, Context ctx) {
    t.check(() -> ctx.get(NAME).equals("works"));
  }
}
