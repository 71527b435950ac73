package dev.ensuite.helpers.redis;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.Copies;
import dev.ensuite.helpers.services.internal.Host;
import dev.ensuite.helpers.services.internal.Scratch;
import dev.ensuite.helpers.services.internal.Steps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/** The run's server processes. Numbered databases share too much, so each copy is a process. */
final class InstancePool implements Copies<Instance, State> {
  private final Path binary;
  private final Path folder;
  private final Set<Instance> all = ConcurrentHashMap.newKeySet();
  private final Deque<Instance> idle = new ConcurrentLinkedDeque<>();

  InstancePool(TestScope run) throws Exception {
    Optional<String> own = run.config(Binary.SETTING).filter(value -> !value.isBlank());
    binary = own.isPresent() ? Binary.named(own.get().strip()) : Binary.bundled(Host.current());
    folder =
        run.manage(
                new Scratch(
                    Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath(), "redis"))
            .path();
    run.cleanup(() -> Steps.all(all.stream().<Action>map(instance -> instance::stop).toList()));
    idle.push(start());
  }

  private Instance start() throws IOException, InterruptedException {
    Instance instance;
    try {
      instance = Instance.start(binary, Files.createTempDirectory(folder, "server"));
    } catch (IllegalStateException e) {
      throw new IllegalStateException(
          e.getMessage()
              + "\nIf this program cannot run here, set "
              + Binary.SETTING
              + " to Redis 6.2 or later, or to Valkey.",
          e);
    }
    all.add(instance);
    return instance;
  }

  @Override
  public Instance acquire(@Nullable State state) throws IOException, InterruptedException {
    Instance pooled = idle.poll();
    Instance instance = pooled == null ? start() : pooled;
    if (state != null) {
      restoreOrStop(instance, state);
    }
    return instance;
  }

  @Override
  public void release(Instance instance, State start) throws IOException {
    restoreOrStop(instance, State.EMPTY);
    idle.push(instance);
  }

  private void restoreOrStop(Instance instance, State state) throws IOException {
    try {
      instance.restore(state);
    } catch (IOException | RuntimeException e) {
      all.remove(instance);
      instance.stop();
      throw e;
    }
  }

  @Override
  public State snapshot(Instance instance, TestScope owner) throws IOException {
    return instance.snapshot();
  }

  @Override
  public void restore(Instance instance, State state) throws IOException {
    instance.restore(state);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // an unchanged server gives the same snapshot again
  public Optional<String> changes(Instance instance, State since) throws IOException {
    State now = instance.snapshot();
    return now == since
        ? Optional.empty()
        : now.changesSince(since).or(() -> Optional.of("a Redis key, and put its value back"));
  }

  @Override
  public State current(Instance instance) throws IOException {
    return instance.snapshot();
  }

  @Override
  public List<String> describe(Instance instance, State since) throws IOException {
    return instance.describe(since);
  }

  @Override
  public Optional<String> command(Instance instance, TestScope t) throws IOException {
    return Optional.of("redis-cli -u " + instance.login(t));
  }

  @Override
  public Action watch(Instance instance, TestScope t) throws IOException {
    return instance.watchScripts();
  }

  @Override
  public void disconnect(Instance instance, TestScope t) throws IOException {
    instance.logout(t);
  }
}
