package notes;

import dev.ensuite.helpers.micronaut.Sandbox;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import org.junit.jupiter.api.Test;

@MicronautTest(transactional = false)
@Sandbox
class CleanTest extends Clean {
  @Test
  void runsBesideAnotherClass() throws InterruptedException {
    notes.add("only here");
    Meeting.attend();
  }
}
