package dev.ensuite.helpers.sandbox.internal;

import static java.util.Objects.requireNonNullElse;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.command.CreateContainerCmd;
import com.github.dockerjava.api.exception.NotFoundException;
import com.github.dockerjava.api.model.Container;
import com.github.dockerjava.api.model.ContainerConfig;
import com.github.dockerjava.api.model.ContainerPort;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.core.CreateContainerCmdModifier;

/**
 * Hears of each container that Testcontainers is asked for, and changes nothing. That tells this
 * JVM's containers from any others on the same engine.
 */
public final class DeclarationListener implements CreateContainerCmdModifier {
  private static final String SESSION = "org.testcontainers.sessionId";

  /** A reused container has this in place of a session. The command gets it after this call. */
  private static final String HASH = "org.testcontainers.hash";

  private static final Pattern AUXILIARY =
      Pattern.compile("(.*/)?(testcontainers/|alpine/socat).*");
  private static final List<CreateContainerCmd> DECLARED = new CopyOnWriteArrayList<>();

  @Override
  public CreateContainerCmd modify(CreateContainerCmd command) {
    DECLARED.add(command);
    return command;
  }

  /** Passes over a command from another class loader's Testcontainers. */
  public static void note(Object command) {
    if (command instanceof CreateContainerCmd ours) {
      DECLARED.add(ours);
    }
  }

  /** Looks for no engine unless a container has been declared. */
  public static List<DeclaredContainer> running() {
    List<DeclaredContainer> found = new ArrayList<>();
    if (!DECLARED.isEmpty()) {
      DockerClient docker = DockerClientFactory.lazyClient();
      for (Container listed : docker.listContainersCmd().exec()) {
        try {
          if (isDeclared(listed.getLabels()) && !AUXILIARY.matcher(listed.getImage()).matches()) {
            found.add(
                describe(listed, docker.inspectContainerCmd(listed.getId()).exec().getConfig()));
          }
        } catch (NotFoundException stoppedSince) {
          // It is not running, then.
        }
      }
    }
    return found;
  }

  private static boolean isDeclared(@Nullable Map<String, String> labels) {
    return labels != null
        && (DockerClientFactory.SESSION_ID.equals(labels.get(SESSION))
            || (labels.containsKey(HASH)
                && DECLARED.stream()
                    .flatMap(command -> Stream.ofNullable(command.getLabels()))
                    .anyMatch(own -> Objects.equals(own.get(HASH), labels.get(HASH)))));
  }

  private static DeclaredContainer describe(Container listed, ContainerConfig config) {
    Map<Integer, Integer> ports = new HashMap<>();
    for (ContainerPort port : requireNonNullElse(listed.getPorts(), new ContainerPort[0])) {
      if (port.getPrivatePort() != null && port.getPublicPort() != null) {
        ports.putIfAbsent(port.getPrivatePort(), port.getPublicPort());
      }
    }
    return new DeclaredContainer(
        listed.getId(),
        listed.getImage().replaceFirst("^docker\\.io/(library/)?", ""),
        DeclaredContainer.parseEnvironment(
            List.of(requireNonNullElse(config.getEnv(), new String[0]))),
        List.of(requireNonNullElse(config.getCmd(), new String[0])),
        DockerClientFactory.instance().dockerHostIpAddress(),
        ports);
  }
}
