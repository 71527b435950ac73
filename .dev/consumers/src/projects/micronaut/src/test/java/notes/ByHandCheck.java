package notes;

import static org.assertj.core.api.Assertions.assertThat;

import io.micronaut.context.ApplicationContext;
import org.junit.jupiter.api.RepeatedTest;

class ByHandCheck {
  @RepeatedTest(2)
  void eachContextHasFreshServices() {
    try (ApplicationContext context = ApplicationContext.run()) {
      assertThat(context.getBean(Notes.class).all()).containsExactly("seed", "start");
      assertThat(context.getBean(Notes.class).visit()).isEqualTo(2);
    }
  }
}
