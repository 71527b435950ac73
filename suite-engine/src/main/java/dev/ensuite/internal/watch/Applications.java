package dev.ensuite.internal.watch;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.internal.watch.Protocol.Level;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The applications that are up, and whether they still are as their start left them. A cold run
 * would have them so. Safe on any thread.
 */
final class Applications {
  private record Instance(Collection<?> parts, Memory atStart) {}

  private final Loaders loaders;
  private final Globals globals;

  // All guarded by this.
  private final IdentityHashMap<TestScope, Instance> running = new IdentityHashMap<>();
  private @Nullable Build build;
  private @Nullable Memory staticsAtStart;
  private Optional<String> changedBeforeStart = Optional.empty();

  Applications(Loaders loaders, Globals globals) {
    this.loaders = loaders;
    this.globals = globals;
  }

  synchronized void runOn(Build next) {
    build = next;
  }

  synchronized Consumer<Collection<?>> starting(TestScope instance) {
    loaders.starter = Thread.currentThread();
    changedBeforeStart = changedBeforeStart.or(this::changedStatic);
    instance.cleanup(() -> ended(instance));
    return parts -> started(instance, parts);
  }

  private synchronized void started(TestScope instance, Collection<?> parts) {
    loaders.starter = null;
    running.put(instance, new Instance(parts, Memory.ofObjects(requireNonNull(build), parts)));
    staticsAtStart = statics();
    globals.accept();
  }

  private synchronized void ended(TestScope instance) {
    if (running.remove(instance) == null) {
      loaders.starter = null; // it has failed to start
    }
  }

  synchronized boolean anyIsUp() {
    return !running.isEmpty();
  }

  private Memory statics() {
    List<Class<?>> classes = new ArrayList<>(loaders.defined(Level.APPLICATION));
    classes.addAll(loaders.defined(Level.LIBRARIES));
    return Memory.ofStatics(requireNonNull(build), classes);
  }

  /** Returns a static field that holds what neither its initializer nor a start has put there. */
  synchronized Optional<String> changedStatic() {
    return build == null
        ? Optional.empty()
        : statics().changeSince(staticsAtStart == null ? Memory.empty(build) : staticsAtStart);
  }

  synchronized Optional<String> changedField() {
    Optional<String> changed = changedBeforeStart.or(this::changedStatic);
    for (Instance each : running.values()) {
      changed =
          changed.or(
              () -> Memory.ofObjects(requireNonNull(build), each.parts).changeSince(each.atStart));
    }
    return changed;
  }

  /** Follows the end of them all. */
  synchronized void forget() {
    staticsAtStart = null;
    changedBeforeStart = Optional.empty();
  }
}
