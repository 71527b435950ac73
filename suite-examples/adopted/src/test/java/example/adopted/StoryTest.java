package example.adopted;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;

/** Its tests build on each other, so it runs as steps. */
@SpringBootTest
@Import(Servers.class)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StoryTest {
  @Autowired Library library;

  @Test
  @Order(1)
  void aBookArrives() {
    library.add("Emma");
    assertThat(library.titles()).hasSize(1);
  }

  @Test
  @Order(2)
  void itIsStillThere() {
    assertThat(library.titles()).containsExactly("Emma");
  }
}
