package dev.ensuite.helpers.redis.internal;

import static java.util.Objects.requireNonNull;

import dev.ensuite.HelperScope;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Copies;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.Placement;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The one copy that a container can hold. It starts as it is found, and is left so. */
public final class ContainerCopies implements InstanceCopies {
  private static final Map<String, Semaphore> FREE = new ConcurrentHashMap<>();

  private final DeclaredContainer container;
  private final Semaphore free;
  private final Map<Instance, State> found = new ConcurrentHashMap<>();

  private ContainerCopies(DeclaredContainer container, boolean forLane) {
    this.container = container;
    // Lanes take turns by themselves, and a nested class with another configuration has two at
    // once.
    this.free =
        forLane
            ? new Semaphore(1)
            : FREE.computeIfAbsent(container.id(), id -> new Semaphore(1, true));
  }

  public static Copies<Instance, State> of(Placement placement, TestScope t) {
    return placement.whileItRuns(
        ContainerServer.PORT, new ContainerCopies(placement.container(), t instanceof HelperScope));
  }

  @Override
  public Instance acquire(@Nullable State state) throws Exception {
    if (!free.tryAcquire(Waits.TURN.duration().toMillis(), TimeUnit.MILLISECONDS)) {
      throw new IOException(
          Waits.TURN.ranOut("Another test has not given up " + container)
              + " A Redis container holds the state of one test at a time, so run its tests one"
              + " by one.");
    }
    try {
      Instance instance = Instance.of(ContainerServer.of(container));
      found.put(instance, instance.takeAsFound());
      if (state != null) {
        instance.restore(state);
      }
      return instance;
    } catch (IOException | RuntimeException e) {
      free.release();
      throw e;
    }
  }

  @Override
  public void release(Instance instance, State start) throws Exception {
    State before = requireNonNull(found.remove(instance));
    Actions.all(List.of(() -> instance.restore(before), instance::stop, free::release));
  }
}
