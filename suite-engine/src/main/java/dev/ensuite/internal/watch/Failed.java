package dev.ensuite.internal.watch;

import dev.ensuite.internal.suite.BroughtHelpers;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/** The tests that failed when they last ran, and those that fail now. */
final class Failed implements TestExecutionListener {
  /** Stands for a failure that is no test's. */
  static final String WHOLE_RUN = "[engine:none]";

  private final List<UniqueId> earlier;
  private final Set<UniqueId> dynamic = ConcurrentHashMap.newKeySet();
  private final Set<UniqueId> ran = ConcurrentHashMap.newKeySet();
  private final Set<String> now = ConcurrentHashMap.newKeySet();

  Failed(Set<String> ids) {
    earlier = ids.stream().map(UniqueId::parse).toList();
  }

  boolean includes(TestDescriptor test) {
    UniqueId id = test.getUniqueId();
    return earlier.stream().anyMatch(failed -> failed.hasPrefix(id) || id.hasPrefix(failed));
  }

  boolean isInClassOf(TestDescriptor test) {
    TestDescriptor above = test.getParent().orElse(null);
    return (above == null || above.isRoot()) ? includes(test) : isInClassOf(above);
  }

  /** Puts a Jupiter class's failed methods first, unless their order may matter. */
  void moveForward(TestDescriptor test, ConfigurationParameters settings) {
    if (test.getSource().orElse(null) instanceof ClassSource source
        && test.getUniqueId().getEngineId().filter("junit-jupiter"::equals).isPresent()
        && settings.get("junit.jupiter.testmethod.order.default").isEmpty()
        && includes(test)
        && !mayNeedOrder(source.getJavaClass(), new HashSet<>())) {
      for (TestDescriptor child : List.copyOf(test.getChildren())) {
        if (!includes(child)) {
          test.removeChild(child);
          test.addChild(child);
        }
      }
    }
  }

  private static boolean mayNeedOrder(@Nullable Class<?> type, Set<Class<?>> seen) {
    if (type == null || type.getClassLoader() == null || !seen.add(type)) {
      return false;
    }
    return type.getSimpleName().matches("Test(Method|Class)Order|TestInstance")
        || BroughtHelpers.asksForSteps(type)
        || Statics.declaredBy(type)
            .anyMatch(
                field ->
                    (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == Modifier.STATIC)
        || Stream.of(
                Stream.<Class<?>>of(type.getSuperclass(), type.getEnclosingClass()),
                Stream.of(type.getInterfaces()),
                Stream.of(type.getAnnotations()).<Class<?>>map(Annotation::annotationType))
            .flatMap(around -> around)
            .anyMatch(around -> mayNeedOrder(around, seen));
  }

  @Override
  public void dynamicTestRegistered(TestIdentifier test) {
    dynamic.add(test.getUniqueIdObject());
  }

  @Override
  public void executionFinished(TestIdentifier test, TestExecutionResult result) {
    UniqueId id = test.getUniqueIdObject();
    ran.add(id);
    if (result.getStatus() == TestExecutionResult.Status.FAILED) {
      while (dynamic.contains(id)) {
        id = id.removeLastSegment();
      }
      now.add(id.toString());
    }
  }

  /** After a {@code whole} run, an earlier failure that did not run is of a test that is gone. */
  Set<String> after(boolean whole) {
    Set<String> ids = new HashSet<>(now);
    earlier.stream()
        .filter(id -> !whole && !ran.contains(id))
        .forEach(id -> ids.add(id.toString()));
    return ids;
  }
}
