package dev.ensuite.jupiter;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.platform.Session;
import dev.ensuite.internal.scope.Failures;
import dev.ensuite.internal.scope.HostedScope;
import dev.ensuite.internal.scope.Run;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.TestInstances;

/** Keeps a scope in the store of each Jupiter class and test. */
final class Scopes {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(Scopes.class);
  private static final String NEAREST = "nearest";
  private static final Pattern INVOCATION =
      Pattern.compile("\\[test-template-invocation:#(\\d+)]$");

  private Scopes() {}

  // A store also answers for its ancestors, so NEAREST finds any scope above, and an id only its
  // own.
  private static @Nullable HostedScope find(ExtensionContext context, String key) {
    return context.getStore(NAMESPACE).get(key, HostedScope.class);
  }

  private static void open(ExtensionContext context, HostedScope scope, Supplier<Object> instance) {
    context.getStore(NAMESPACE).put(NEAREST, scope);
    context.getStore(NAMESPACE).put(context.getUniqueId(), scope);
    scope.open(
        instance, context.getTestInstances().map(TestInstances::getAllInstances).orElse(List.of()));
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

  static void openClass(ExtensionContext context) {
    if (find(context, context.getUniqueId()) != null) {
      return; // it is registered twice
    }
    Class<?> type = context.getRequiredTestClass();
    HostedScope outer = find(context, NEAREST);
    HostedScope scope =
        outer == null
            ? HostedScope.suite(run(context), type, Overlaps.of(context, true))
            : outer.child(type.getSimpleName(), type, Overlaps.of(context, false));
    open(context, scope, () -> instance(context));
  }

  static void openTest(ExtensionContext context) {
    if (find(context, context.getUniqueId()) == null) {
      open(
          context,
          nearest(context).child(name(context), null, Overlaps.of(context, false)),
          context::getRequiredTestInstance);
    }
  }

  static void disable(ExtensionContext context, String reason) {
    HostedScope suite = find(context, NEAREST);
    if (suite != null) {
      suite.child(name(context), null, HostedScope.Overlap.NONE).disable(reason);
    }
  }

  static void end(ExtensionContext context) {
    HostedScope scope =
        context.getStore(NAMESPACE).remove(context.getUniqueId(), HostedScope.class);
    if (scope != null) {
      scope.end(context.getExecutionException().orElse(null));
    }
  }

  private static String name(ExtensionContext test) {
    Matcher invocation = INVOCATION.matcher(test.getUniqueId());
    return test.getRequiredTestMethod().getName()
        + (invocation.find() ? "[" + invocation.group(1) + "]" : "");
  }

  /** Helpers must start before {@code @BeforeAll}, when Jupiter may have made no instance yet. */
  private static Object instance(ExtensionContext context) {
    if (context.getTestInstance().isPresent()) {
      return context.getRequiredTestInstance();
    }
    Class<?> type = context.getRequiredTestClass();
    Object outer = null;
    if (type.isMemberClass() && !Modifier.isStatic(type.getModifiers())) {
      ExtensionContext above = Overlaps.enclosingClass(context).orElseThrow();
      HostedScope scope = find(above, above.getUniqueId());
      outer = scope == null ? instance(above) : scope.original();
    }
    Constructor<?>[] constructors =
        Arrays.stream(type.getDeclaredConstructors())
            .filter(constructor -> !constructor.isSynthetic())
            .toArray(Constructor<?>[]::new);
    try {
      return context.getExecutableInvoker().invoke(constructors[0], outer);
    } catch (ParameterResolutionException e) {
      throw new ExtensionConfigurationException(
          "EnsuiteExtension makes one "
              + type.getSimpleName()
              + " before its tests, to find its helpers, and cannot call its constructor then. Take"
              + " these values in fields or methods. "
              + e.getMessage(),
          e);
    }
  }

  private static synchronized Run run(ExtensionContext context) {
    Run shared = Session.runOf(context.getUniqueId());
    if (shared != null) {
      return shared;
    }
    ExtensionContext root = context.getRoot();
    OwnRun own = root.getStore(NAMESPACE).get(OwnRun.class, OwnRun.class);
    if (own == null) {
      own = new OwnRun(new Run(new Settings(root::getConfigurationParameter, Set.of()), true));
      root.getStore(NAMESPACE).put(OwnRun.class, own);
    }
    return own.run;
  }

  /** The run where there is no launcher session, as under EngineTestKit. It ends with Jupiter. */
  @SuppressWarnings("deprecation") // Jupiter 5.12 closes only a CloseableResource
  private record OwnRun(Run run)
      implements ExtensionContext.Store.CloseableResource, AutoCloseable {
    @Override
    public void close() {
      List<Throwable> failures = run.close();
      if (!failures.isEmpty()) {
        throw new IllegalStateException(
            "Ensuite failed after the last test", Failures.combine("The run", failures));
      }
    }
  }
}
