package dev.ensuite.helpers.testcontainers.internal;

import org.testcontainers.dockerclient.DockerClientProviderStrategy;
import org.testcontainers.dockerclient.TransportConfig;
import org.testcontainers.utility.TestcontainersConfiguration;

/** The way to the stand-in, which Testcontainers tries when it has found no Docker. */
public final class StandInStrategy extends DockerClientProviderStrategy {
  /** Testcontainers makes every strategy before it tries one, and then looks at tc.host first. */
  public StandInStrategy() {
    if (Mode.chosen() == Mode.REPLACE) {
      // In memory only: it writes its properties just for a strategy that it can remember.
      TestcontainersConfiguration.getInstance()
          .getUserProperties()
          .setProperty("tc.host", DockerApi.address().toString());
    }
  }

  @Override
  public String getDescription() {
    return "Ensuite's own servers";
  }

  @Override
  protected boolean isApplicable() {
    return Mode.chosen() != Mode.KEEP;
  }

  @Override
  protected int getPriority() {
    return Integer.MIN_VALUE;
  }

  @Override
  protected boolean isPersistable() {
    return false;
  }

  @Override
  public boolean allowUserOverrides() {
    return false;
  }

  @Override
  public TransportConfig getTransportConfig() {
    return TransportConfig.builder().dockerHost(DockerApi.address()).build();
  }
}
