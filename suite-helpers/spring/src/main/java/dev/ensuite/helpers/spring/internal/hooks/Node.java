package dev.ensuite.helpers.spring.internal.hooks;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.LaneUser;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.test.context.TestContext;

/**
 * One class, test or subtest, of Jupiter or of the engine, as Spring's callbacks need to know it.
 */
abstract class Node {
  /** The one that this thread is setting up, running or tearing down. */
  static final ThreadLocal<@Nullable Node> CURRENT = new ThreadLocal<>();

  final @Nullable Node parent;

  /** Null unless it is a class. */
  final @Nullable Class<?> type;

  /** More than one only if an enclosing class has another configuration. */
  private final Map<Contexts.Configuration, LaneUser> users = new ConcurrentHashMap<>();

  /** The one that Spring has asked for last. */
  private Contexts.@Nullable Configuration latest;

  /** Whether its scope has begun. */
  boolean begun;

  Node(@Nullable Node parent, @Nullable Class<?> type) {
    this.parent = parent;
    this.type = type;
  }

  static Node current() {
    Node node = CURRENT.get();
    if (node == null) {
      throw new IllegalStateException(
          "@Sandbox works in Jupiter classes and in Ensuite suites, and neither is running on this"
              + " thread.");
    }
    return node;
  }

  /** Returns null for a class outside the sandbox, which this thread may run while a node waits. */
  static @Nullable Node of(TestContext spring) {
    Node node = CURRENT.get();
    Node owner = node;
    while (owner != null && owner.type == null) {
      owner = owner.parent;
    }
    return owner != null && owner.type == spring.getTestClass() ? node : null;
  }

  abstract TestScope run();

  abstract Set<LaneUser.Trait> traits(Contexts.Configuration application);

  /** Begins its scope, inside those of Spring's listeners that may replace the context. */
  abstract void begin(TestContext spring) throws Exception;

  /** Follows all of Spring's own set-up. */
  void ready() {}

  /** Follows Spring's own teardown, also if {@link #begin} has thrown. */
  void end() {}

  final LaneUser user(Contexts.Configuration application) {
    return users.computeIfAbsent(
        application,
        key ->
            new LaneUser(run(), key, parent == null ? null : parent.user(key), type, traits(key)));
  }

  final boolean hasLane(Contexts.Configuration application) {
    return users.containsKey(application) && user(application).lane().isPresent();
  }

  Lane take(Contexts.Configuration application) {
    latest = application;
    Lane lane = user(application).take();
    ContextPlan.noteUse(classNode().type, application, lane, run());
    return lane;
  }

  private Node classNode() {
    return type != null || parent == null ? this : parent.classNode();
  }

  /**
   * Starts the services of fields that are no part of the application, since it does not use them.
   */
  static void addFields(Lane lane, List<Class<?>> classes) {
    SandboxCustomizers.servicesOf(classes).values().forEach(lane::add);
  }

  /** Takes a lane of the application that Spring gives this test context, and returns its user. */
  final LaneUser userFor(TestContext spring) {
    spring.getApplicationContext();
    return user(
        requireNonNull(
            latest,
            "Spring has made this class's context past the sandbox. Put @Sandbox before any"
                + " annotation whose condition loads the context."));
  }

  /**
   * Before its scope, a class or test asks for a fresh context. After it, it has spoilt its own.
   */
  final void discard(Contexts.Configuration application) {
    user(application)
        .lane()
        .map(lane -> lane.scope().parent().orElseThrow())
        .or(() -> Optional.of(run().lasting().applications()))
        .ifPresent(
            owner -> ContextHistory.of(owner).dirtied(application.hashCode(), classNode().type));
    user(application).discard(!begun);
  }

  final Collection<LaneUser> users() {
    return users.values();
  }
}
