package dev.ensuite.helpers.quarkus.internal;

import com.github.dockerjava.api.command.CreateContainerCmd;
import dev.ensuite.helpers.sandbox.HostedApplication;
import org.testcontainers.core.CreateContainerCmdModifier;

/** Hears of containers in whichever of Quarkus's class loaders Testcontainers runs. */
public final class Declarations implements CreateContainerCmdModifier {
  @Override
  public CreateContainerCmd modify(CreateContainerCmd command) {
    HostedApplication.declaresContainer(command);
    return command;
  }
}
