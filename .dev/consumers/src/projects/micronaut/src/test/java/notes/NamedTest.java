package notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.helpers.micronaut.Sandbox;
import io.micronaut.context.annotation.Property;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import org.junit.jupiter.api.Test;

/** Its tests have Micronaut's transaction, and nothing is to reach the servers that it names. */
@Sandbox
@MicronautTest
@Property(name = "datasources.default.url", value = "jdbc:postgresql://127.0.0.1:${named.port:1}/n")
@Property(name = "datasources.default.username", value = "${ONLY_IN_PRODUCTION}")
@Property(name = "redis.uri", value = "redis://127.0.0.1:${named.port:1}")
@Property(name = "kafka.bootstrap.servers", value = "127.0.0.1:${named.port:1}")
class NamedTest extends Clean {
  @Test
  void runsBesideAnotherClass() throws InterruptedException {
    Meeting.attend();
    assertThat(notes.all()).containsExactly("seed", "start");
  }
}
