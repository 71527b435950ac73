package example.adopted;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.testcontainers.Containers;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** The one class here that names Ensuite: a helper on a container. */
class WithoutSpringTest {
  static final PostgreSQLContainer POSTGRES =
      new PostgreSQLContainer("postgres:18").withInitScript("schema.sql");

  Postgres db = new Postgres().on(Containers.of(POSTGRES));

  @Test
  void addsABook(TestScope t) {
    Library library = new Library(JdbcClient.create(db.dataSource(t)));
    library.add("Emma");
    assertThat(library.titles()).containsExactly("Emma");
  }

  @Test
  void andAgain(TestScope t) {
    addsABook(t);
  }
}
