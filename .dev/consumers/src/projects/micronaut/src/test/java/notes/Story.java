package notes;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.inject.Inject;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

@TestMethodOrder(MethodOrderer.MethodName.class)
abstract class Story {
  @Inject Notes notes;

  @Test
  void firstWrites() {
    assertThat(notes.all()).containsExactly("seed", "start");
    notes.add("first");
  }

  @Test
  void secondReads() {
    assertThat(notes.all()).containsExactly("seed", "start", "first");
  }
}
