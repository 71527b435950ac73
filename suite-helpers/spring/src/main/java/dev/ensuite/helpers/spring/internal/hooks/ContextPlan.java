package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.LaneUser;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.spring.internal.Application;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Closes each context after the last class of the plan that needs it. The plan's last class closes
 * nothing, since a tool may execute another plan in the same run.
 */
public final class ContextPlan implements TestExecutionListener {
  private static final Deque<ContextPlan> RUNNING = new ConcurrentLinkedDeque<>();

  /** {@code keys} are those of the classes that have used it. */
  private record Open(TestScope run, Set<Object> keys, boolean holdsShared) {}

  // All guarded by this.
  private final Set<UniqueId> topClassesLeft = new HashSet<>();
  private final Map<UniqueId, Class<?>> sandboxedLeft = new HashMap<>();
  private final Map<Contexts.Configuration, Open> open = new HashMap<>();

  @Override
  public synchronized void testPlanExecutionStarted(TestPlan plan) {
    for (TestIdentifier engine : plan.getRoots()) {
      plan.getChildren(engine).forEach(top -> topClassesLeft.add(top.getUniqueIdObject()));
      for (TestIdentifier node : plan.getDescendants(engine)) {
        if (node.isContainer()) {
          ContextKeys.sandboxed(node.getSource(), plan.getConfigurationParameters())
              .ifPresent(type -> sandboxedLeft.put(node.getUniqueIdObject(), type));
        }
      }
    }
    RUNNING.push(this);
  }

  @Override
  public synchronized void testPlanExecutionFinished(TestPlan plan) {
    RUNNING.remove(this);
    topClassesLeft.clear();
    sandboxedLeft.clear();
    open.clear();
  }

  /** In watch mode, the context stays for the next run. */
  static void noteUse(
      @Nullable Class<?> type, Contexts.Configuration context, Lane lane, TestScope run) {
    ContextPlan plan = RUNNING.peek();
    if (plan != null && type != null && run.lasting().applications() == run) {
      plan.note(type, context, lane, run);
    }
  }

  private synchronized void note(
      Class<?> type, Contexts.Configuration context, Lane lane, TestScope run) {
    if (topClassesLeft.size() > 1 && sandboxedLeft.containsValue(type) && lane.isServing()) {
      open.computeIfAbsent(context, any -> new Open(run, new HashSet<>(), holdsShared(lane, type)))
          .keys
          .add(ContextKeys.of(type));
    }
  }

  /** Whether closing it may close what another context uses too. */
  private static boolean holdsShared(Lane lane, Class<?> test) {
    Set<Object> beans = Collections.newSetFromMap(new IdentityHashMap<>());
    beans.addAll(Application.of(lane).beans());
    // JCache gives all contexts one manager, which the first to close takes from the others.
    List<String> shared =
        test.getResource("/META-INF/services/javax.cache.spi.CachingProvider") == null
            ? List.of("Startable")
            : List.of("Startable", "CacheManager", "EntityManagerFactoryInfo");
    if (beans.stream()
        .anyMatch(bean -> shared.stream().anyMatch(type -> Reflect.isA(bean.getClass(), type)))) {
      return true;
    }
    List<Object> statics = new ArrayList<>();
    Stream.concat(Stream.of(test), beans.stream().map(ClassUtils::getUserClass))
        .filter(
            type ->
                !type.getName()
                    .matches(
                        "(java|org\\.springframework|dev\\.ensuite\\.helpers\\.\\w+\\.internal)\\..*"))
        .forEach(
            type ->
                ReflectionUtils.doWithFields(
                    type,
                    field -> statics.add(field.get(null)),
                    field -> Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()));
    return statics.stream().anyMatch(beans::contains);
  }

  @Override
  public void executionSkipped(TestIdentifier node, String reason) {
    ended(node);
  }

  @Override
  public void executionFinished(TestIdentifier node, TestExecutionResult result) {
    ended(node);
  }

  private void ended(TestIdentifier node) {
    if (node.getSource().orElse(null) instanceof ClassSource) {
      takeDone(node.getUniqueIdObject())
          .forEach(
              (context, it) -> new LaneUser(it.run, context, null, null, Set.of()).discard(true));
    }
  }

  private synchronized Map<Contexts.Configuration, Open> takeDone(UniqueId ended) {
    sandboxedLeft.keySet().removeIf(id -> id.hasPrefix(ended));
    if (!topClassesLeft.remove(ended) || topClassesLeft.isEmpty() || open.isEmpty()) {
      return Map.of();
    }
    Set<Object> needed = new HashSet<>();
    sandboxedLeft.values().forEach(type -> needed.add(ContextKeys.of(type)));
    Map<Contexts.Configuration, Open> done = new HashMap<>(open);
    done.values().removeIf(it -> it.holdsShared || !Collections.disjoint(it.keys, needed));
    open.keySet().removeAll(done.keySet());
    return done;
  }
}
