package alone;

import dev.ensuite.AfterSuite;
import dev.ensuite.TestScope;
import dev.ensuite.jupiter.EnsuiteExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Outside Surefire's default includes. Only its class's scope fails, and only softly. */
@ExtendWith(EnsuiteExtension.class)
class SoftFailureCheck {
  AfterSuite failing = (ctx, t) -> t.error("soft, at the end");

  @Test
  void passes(TestScope t) {
    t.check(() -> !t.failed());
  }
}
