package notes;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.quarkus.test.common.WithTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.Map;
import org.junit.jupiter.api.RepeatedTest;
import org.testcontainers.containers.GenericContainer;

@QuarkusTest
@WithTestResource(ContainerCheck.Database.class)
class ContainerCheck {
  public static class Database implements QuarkusTestResourceLifecycleManager {
    private final GenericContainer<?> container =
        new GenericContainer<>("postgres:17")
            .withEnv("POSTGRES_PASSWORD", "secret")
            .withExposedPorts(5432);

    @Override
    public Map<String, String> start() {
      container.start();
      String server = container.getHost() + ":" + container.getFirstMappedPort();
      return Map.of(
          "quarkus.datasource.jdbc.url",
          "jdbc:postgresql://" + server + "/postgres",
          "quarkus.datasource.username",
          "postgres",
          "quarkus.datasource.password",
          "secret");
    }

    @Override
    public void stop() {
      container.stop();
    }
  }

  @Inject Notes notes;

  @RepeatedTest(2)
  void aTestResourcesDatabaseIsRestoredToo() {
    notes.add("own");
    assertThat(notes.all()).containsExactly("seed", "start", "own");
  }
}
