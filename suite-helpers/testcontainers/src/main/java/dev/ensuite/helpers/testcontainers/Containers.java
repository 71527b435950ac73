package dev.ensuite.helpers.testcontainers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.dockerjava.api.model.ContainerConfig;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.testcontainers.containers.GenericContainer;

/** Names a container to a helper, as in {@code new Postgres().on(Containers.of(postgres))}. */
public final class Containers {
  private Containers() {}

  /**
   * The container is started when the helper starts, unless it is running. Testcontainers stops it.
   */
  public static Supplier<DeclaredContainer> of(GenericContainer<?> container) {
    requireNonNull(container, "container");
    return () -> {
      synchronized (container) {
        container.start();
      }
      ContainerConfig config = container.getContainerInfo().getConfig();
      return new DeclaredContainer(
          container.getContainerId(),
          container.getDockerImageName(),
          DeclaredContainer.parseEnvironment(
              List.of(requireNonNullElse(config.getEnv(), new String[0]))),
          List.of(requireNonNullElse(config.getCmd(), new String[0])),
          container.getHost(),
          container.getExposedPorts().stream()
              .collect(Collectors.toMap(port -> port, container::getMappedPort)));
    };
  }
}
