package faults;

import dev.ensuite.AfterSuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;

class FlakyTest {
  AfterSuite flaky = (ctx, t) -> t.check(() -> !Once.first(t));

  @Test
  void table(TestGroup t) {
    t.run("flaky", s -> s.check(() -> !Once.first(s)));
    t.check(() -> !Once.first(t));
  }
}
