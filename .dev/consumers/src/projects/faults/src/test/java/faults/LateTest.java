package faults;

import dev.ensuite.Test;
import dev.ensuite.TestScope;

class LateTest {
  static TestScope ended;

  @Test
  void one(TestScope t) {
    if (ended != null && Once.first(t)) {
      ended.error("from a thread that nobody awaited");
    }
    ended = t;
  }
}
