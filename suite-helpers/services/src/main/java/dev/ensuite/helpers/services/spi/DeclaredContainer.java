package dev.ensuite.helpers.services.spi;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A container that the tests have declared, as a helper or an {@link ImageServer} needs to know it.
 *
 * @param id is the same for as long as the container runs
 * @param image as in {@code postgres:18}
 * @param command the arguments of the image's entrypoint
 * @param ports for each of the container's ports, the one on {@code host} that leads there
 */
public record DeclaredContainer(
    String id,
    String image,
    Map<String, String> environment,
    List<String> command,
    String host,
    Map<Integer, Integer> ports) {
  /** Copies the collections. */
  public DeclaredContainer {
    environment = Map.copyOf(environment);
    command = List.copyOf(command);
    ports = Map.copyOf(ports);
  }

  /** Reads variables as Docker lists them, each as {@code NAME=value}. */
  public static Map<String, String> parseEnvironment(List<String> variables) {
    Map<String, String> environment = new HashMap<>();
    for (String variable : variables) {
      String[] parts = variable.split("=", 2);
      environment.put(parts[0], parts.length == 2 ? parts[1] : "");
    }
    return environment;
  }

  /** Returns the first of these variables that is set and not empty. */
  public Optional<String> variable(String... names) {
    return Stream.of(names)
        .flatMap(name -> Stream.ofNullable(environment.get(name)))
        .filter(value -> !value.isEmpty())
        .findFirst();
  }

  /**
   * Returns the port on {@link #host} that leads to one of the container's.
   *
   * @throws IllegalStateException if it is not exposed
   */
  public int mapped(int port) {
    Integer mapped = ports.get(port);
    if (mapped == null) {
      throw new IllegalStateException(
          "The container " + image + " does not expose the port " + port + ".");
    }
    return mapped;
  }

  /** Returns the image, and no secret. */
  @Override
  public String toString() {
    return "the container " + image;
  }
}
