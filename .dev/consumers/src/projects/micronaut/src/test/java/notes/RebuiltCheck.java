package notes;

import static org.assertj.core.api.Assertions.assertThat;

import io.micronaut.context.annotation.Property;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.RepeatedTest;

@MicronautTest(transactional = false, rebuildContext = true)
class RebuiltCheck {
  @Inject Notes notes;

  @RepeatedTest(2)
  @Property(name = "any", value = "thing")
  void eachStartIsUndoneWithItsTest() {
    assertThat(notes.all()).containsExactly("seed", "start", "start");
  }
}
