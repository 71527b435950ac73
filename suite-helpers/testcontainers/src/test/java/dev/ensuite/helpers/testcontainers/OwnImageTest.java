package dev.ensuite.helpers.testcontainers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.helpers.services.spi.ImageServer;
import dev.ensuite.helpers.services.spi.ServedContainer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;

/** Another artifact serves an image of its own. */
public class OwnImageTest {
  public static class Greeter implements ImageServer {
    @Override
    public boolean serves(String repository) {
      return repository.equals("acme/greeter");
    }

    @Override
    public void serve(ServedContainer container) throws IOException {
      String name = container.takeVariable("NAME").orElseThrow();
      container.listen(
          7,
          container
              .scope()
              .manage(new ServerSocket(0, 8, InetAddress.getLoopbackAddress()))
              .getLocalPort());
      container.onCommand("greet", words -> "hello " + name);
      container.log("up in " + container.tag());
    }
  }

  @Test
  void itIsFoundAndGetsTheDeclaration() throws Exception {
    try (GenericContainer<?> greeter = new GenericContainer<>("acme/greeter:2")) {
      greeter
          .withEnv("NAME", "you")
          .withExposedPorts(7)
          .waitingFor(Wait.forLogMessage("up in 2\n", 1))
          .start();
      assertThat(greeter.execInContainer("greet").getStdout()).isEqualTo("hello you");
      assertThat(greeter.getLogs()).isEqualTo("up in 2\n");
    }
  }
}
