package old;

import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(classes = Object.class)
class UnannotatedTest {
  @Test
  void isNotReached() {
    throw new AssertionError("It ran outside the sandbox.");
  }
}
