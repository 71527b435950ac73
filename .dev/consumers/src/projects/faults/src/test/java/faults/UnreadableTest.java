package faults;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;

class UnreadableTest {
  @Test
  void message() {
    throw new AssertionError() {
      @Override
      public String getMessage() {
        throw new IllegalStateException("no message");
      }
    };
  }

  @Test
  void names(TestGroup t) {
    t.run("a\uFFFF\uD800", s -> s.error(s.name()));
  }
}
