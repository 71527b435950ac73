package dev.ensuite.helpers.redis.internal;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.CopyPool;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The run's server processes. Numbered databases share too much, so each copy is a process. */
final class InstancePool extends CopyPool<Instance, State> implements InstanceCopies {
  private final Path binary;
  private final Path folder;

  private InstancePool(TestScope run, Path binary, Path folder) {
    super(run);
    this.binary = binary;
    this.folder = folder;
  }

  static InstancePool start(TestScope run) throws Exception {
    Machine machine = Machine.of(run);
    Path binary = Binary.chosen(run, machine);
    InstancePool pool = new InstancePool(run, binary, machine.folder("redis"));
    pool.warmUp();
    return pool;
  }

  @Override
  protected Instance create() throws Exception {
    try {
      return Instance.of(OwnServer.start(binary, Files.createTempDirectory(folder, "server")));
    } catch (IllegalStateException e) {
      throw new IllegalStateException(
          e.getMessage()
              + "\nIf this program cannot run here, set "
              + Binary.SETTING
              + " to Redis 6.2 or later, or to Valkey.",
          e);
    }
  }

  @Override
  protected void reset(Instance instance) throws IOException {
    instance.restore(State.EMPTY);
  }

  @Override
  protected void destroy(Instance instance) throws IOException {
    instance.stop();
  }
}
