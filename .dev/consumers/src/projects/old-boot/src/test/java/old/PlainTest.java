package old;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class PlainTest {
  @Test
  void runs() {
    assertEquals("all", System.getProperty("ensuite.sandbox"));
  }
}
