package faults;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;

class HiddenStepTest {
  @Test
  void flow(TestGroup t) {
    t.step("flaky", s -> s.check(() -> !Once.first(s)));
    t.step("broken", s -> s.error("lasting"));
  }
}
