package example.h2;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.helpers.spring.Sandbox;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.core.JdbcTemplate;

@SpringBootTest(properties = "logging.level.root=warn")
@Sandbox
class H2SandboxTest {
  H2 h2;
  @Autowired JdbcTemplate jdbc;

  @RepeatedTest(2)
  void startsEmpty() {
    jdbc.execute("CREATE TABLE notes AS SELECT 'tea' AS body");
    assertThat(jdbc.queryForList("SELECT * FROM notes")).hasSize(1);
  }

  @SpringBootConfiguration
  @EnableAutoConfiguration
  static class Application {}
}
