package mutated;

import dev.ensuite.Condition;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;

/** The pauses make the tests overlap, if the engine lets them. */
@TestSuite(parallel = true)
class SumsTest {
  private static void after(int millis, TestScope t, Condition condition) throws Exception {
    Thread.sleep(millis);
    t.check(condition);
    Thread.sleep(200 - millis);
  }

  @Test
  void adds(TestScope t) throws Exception {
    after(20, t, () -> Sums.add(6, 3) == 9);
  }

  @Test
  void subtracts(TestScope t) throws Exception {
    after(80, t, () -> Sums.subtract(6, 3) == 3);
  }

  @Test
  void table(TestGroup t) {
    t.parallel("multiplies", s -> after(0, s, () -> Sums.multiply(6, 3) == 18));
    t.parallel("divides", s -> after(140, s, () -> Sums.divide(6, 3) == 2));
    t.parallel("checks too little", s -> after(0, s, () -> Sums.unchecked(7, 3) >= 0));
  }
}
