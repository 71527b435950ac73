package dev.ensuite.jupiter;

import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.hosted.HostedScope;
import dev.ensuite.internal.tree.ScopeNode.Overlap;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestInstances;
import org.junit.platform.engine.UniqueId;

/** Keeps a scope in the store of each Jupiter class and test. */
final class Scopes {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(Scopes.class);
  private static final String NEAREST = "nearest";
  private static final Pattern INVOCATION =
      Pattern.compile("\\[(?:test|class)-template-invocation:#(\\d+)]$");

  private Scopes() {}

  // A store also answers for its ancestors, so NEAREST finds any scope above, and an id only its
  // own.
  private static @Nullable HostedScope find(ExtensionContext context, String key) {
    return context.getStore(NAMESPACE).get(key, HostedScope.class);
  }

  static @Nullable HostedScope own(ExtensionContext context) {
    return find(context, context.getUniqueId());
  }

  private static void open(
      ExtensionContext context, HostedScope scope, Supplier<List<Object>> originals) {
    context.getStore(NAMESPACE).put(NEAREST, scope);
    context.getStore(NAMESPACE).put(context.getUniqueId(), scope);
    scope.open(originals, instances(context));
  }

  private static List<Object> instances(ExtensionContext context) {
    return context.getTestInstances().map(TestInstances::getAllInstances).orElse(List.of());
  }

  static HostedScope nearest(ExtensionContext context) {
    HostedScope scope = find(context, NEAREST);
    if (scope == null) {
      throw new ExtensionConfigurationException(
          "EnsuiteExtension must cover the whole class. Put @ExtendWith(EnsuiteExtension.class) on "
              + context.getRequiredTestClass().getSimpleName()
              + ", not on a method or an instance field.");
    }
    return scope;
  }

  /** Returns whether a scope is this one's to open and end. Of several, the first to ask has it. */
  static boolean claim(ExtensionContext context, Object opener) {
    ExtensionContext.Store store = context.getStore(NAMESPACE);
    String key = "opener " + context.getUniqueId();
    if (store.get(key) == null) {
      store.put(key, opener);
    }
    return store.get(key) == opener;
  }

  static void openClass(ExtensionContext context) {
    if (own(context) != null) {
      return;
    }
    Class<?> type = context.getRequiredTestClass();
    HostedScope outer = find(context, NEAREST);
    HostedScope scope =
        outer == null
            ? HostedScope.ofClass(Sessions.host(context), type, Overlaps.of(context, true))
            : outer.nestedClass(type.getSimpleName(), type, Overlaps.of(context, false));
    Sessions.listen(context, (id, thrown) -> containerEnded(scope, id, thrown));
    open(context, scope, () -> Stream.ofNullable(Originals.of(context, outer)).toList());
  }

  static void openTest(ExtensionContext context) {
    if (own(context) == null) {
      HostedScope suite = nearest(context);
      if (!suite.runsHelpersOf(context.getRequiredTestInstance().getClass())) {
        suite = openLate(context, suite);
      }
      Method method = context.getRequiredTestMethod();
      open(context, suite.test(name(context), method, Overlaps.of(context, false)), List::of);
    }
  }

  /**
   * Starts the helpers of a class whose constructor could not be called before its tests. Its first
   * instance gives them, for each invocation of the class, as they may depend on the arguments.
   */
  private static HostedScope openLate(ExtensionContext test, HostedScope suite) {
    ExtensionContext holder = Overlaps.enclosingClass(test).orElseThrow();
    ExtensionContext.Store store = holder.getStore(NAMESPACE);
    synchronized (suite.lifecycle()) {
      Late late = store.get(lateKey(holder), Late.class);
      if (late == null) {
        Class<?> type = test.getRequiredTestClass();
        Overlap overlap = own(holder) == null ? Overlaps.of(holder, false) : Overlap.NONE;
        late = new Late(suite.nestedClass(type.getSimpleName() + number(holder), type, overlap));
        store.put(lateKey(holder), late);
        late.open(
            instances(test).stream()
                .filter(instance -> !suite.runsHelpersOf(instance.getClass()))
                .toList(),
            instances(test));
      }
      return late.scope();
    }
  }

  private static String lateKey(ExtensionContext holder) {
    return "late " + holder.getUniqueId();
  }

  /** Jupiter hears of all failures, and its extensions only of those that come before them. */
  static void testEnded(ExtensionContext context, String reason, @Nullable Throwable thrown) {
    HostedScope scope = own(context);
    HostedScope suite = find(context, NEAREST);
    if (scope != null && thrown != null) {
      scope.heard(thrown);
    } else if (scope == null && suite != null) {
      suite.test(name(context), null, Overlap.NONE).neverRan(reason, thrown);
    }
  }

  /** As when the source of a parameterized test's arguments throws. */
  private static void containerEnded(HostedScope suite, UniqueId id, Throwable thrown) {
    UniqueId.Segment last = id.getLastSegment();
    if (!last.getType().startsWith("dynamic") && !Failures.isSkipForJupiter(thrown)) {
      suite.childFailed(last.getValue().replaceFirst("\\(.*", ""), thrown);
    }
  }

  /** Lets code that follows a failure see it on its scope. */
  static HostedScope informed(ExtensionContext context) {
    HostedScope scope = nearest(context);
    context.getExecutionException().ifPresent(scope::heard);
    return scope;
  }

  static void end(ExtensionContext context, Object closer) {
    HostedScope scope = own(context);
    if (scope == null || !claim(context, closer)) {
      return;
    }
    Late late = context.getStore(NAMESPACE).remove(lateKey(context), Late.class);
    try {
      if (late != null) {
        late.close();
      }
    } finally {
      if (context.getTestMethod().isEmpty()) {
        Sessions.listen(context, null);
      }
      scope.end(context.getExecutionException().orElse(null));
    }
  }

  private static String name(ExtensionContext test) {
    return test.getRequiredTestMethod().getName() + number(test);
  }

  private static String number(ExtensionContext context) {
    Matcher invocation = INVOCATION.matcher(context.getUniqueId());
    return invocation.find() ? "[" + invocation.group(1) + "]" : "";
  }
}
