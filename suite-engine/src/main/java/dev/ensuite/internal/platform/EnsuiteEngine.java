package dev.ensuite.internal.platform;

import java.util.Optional;
import org.junit.platform.engine.EngineDiscoveryRequest;
import org.junit.platform.engine.ExecutionRequest;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestEngine;
import org.junit.platform.engine.UniqueId;

/** The engine, found by service loading. */
public final class EnsuiteEngine implements TestEngine {
  /** VS Code shows results only for a few known engines, and one of them starts with "junit5". */
  public static final String ID = "junit5-ensuite";

  @Override
  public String getId() {
    return ID;
  }

  @Override
  public Optional<String> getGroupId() {
    return Optional.of("dev.ensuite");
  }

  @Override
  public Optional<String> getArtifactId() {
    return Optional.of("suite-engine");
  }

  @Override
  public TestDescriptor discover(EngineDiscoveryRequest request, UniqueId id) {
    return new Discovery(request, id).discover();
  }

  @Override
  public void execute(ExecutionRequest request) {
    new PlatformRun(request).execute();
  }
}
