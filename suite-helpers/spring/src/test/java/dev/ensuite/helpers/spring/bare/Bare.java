package dev.ensuite.helpers.spring.bare;

import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;

/** An application with no beans of its own, and no migrations, for tests to configure. */
@EnableAutoConfiguration
@SpringBootConfiguration
class Bare {
  static final String NO_FLYWAY = "spring.flyway.enabled=false";
}
