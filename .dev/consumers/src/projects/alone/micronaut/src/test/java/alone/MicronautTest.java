package alone;

import static org.junit.jupiter.api.Assertions.assertNull;

import org.junit.jupiter.api.Test;

/** The framework is the user's to bring. Without it, other tests run as they did. */
class MicronautTest {
  @Test
  void isNotBrought() {
    assertNull(getClass().getResource("/io/micronaut"));
  }
}
