package example.adopted;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;

@SpringBootTest
@Import(Servers.class)
class LibraryTest {
  @Autowired Library library;

  @RepeatedTest(2)
  void addsABook() {
    library.add("Emma");
    assertThat(library.titles()).containsExactly("Emma");
  }
}
