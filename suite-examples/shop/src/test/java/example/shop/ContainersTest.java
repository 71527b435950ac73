package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Service;
import java.io.File;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.ComposeContainer;
import org.testcontainers.containers.GenericContainer;

/**
 * Anything with a start and a stop is a service. These pull images, so they run only on request.
 */
class ContainersTest {
  BeforeSuite needsDocker =
      (ctx, t) -> {
        if (t.config("examples.docker").isEmpty()
            || !DockerClientFactory.instance().isDockerAvailable()) {
          throw t.skip("needs Docker and -Dexamples.docker");
        }
        return ctx;
      };

  @Test
  void aContainer(TestScope t) {
    GenericContainer<?> nginx = new GenericContainer<>("nginx:alpine").withExposedPorts(80);
    t.use(Service.of("nginx", nginx::start, nginx::isRunning, nginx::stop));
    assertThat(nginx.getMappedPort(80)).isPositive();
  }

  @Test
  void aComposeStack(TestScope t) {
    ComposeContainer stack =
        new ComposeContainer(new File("src/test/resources/compose.yaml"))
            .withExposedService("web", 80);
    t.use(Service.of("stack", stack::start, stack::stop));
    assertThat(stack.getServicePort("web", 80)).isPositive();
  }
}
