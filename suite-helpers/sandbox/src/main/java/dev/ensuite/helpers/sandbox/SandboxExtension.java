package dev.ensuite.helpers.sandbox;

import dev.ensuite.jupiter.EnsuiteExtension;
import dev.ensuite.jupiter.ImpliedExtension;
import java.lang.reflect.Method;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestPlan;

/**
 * Where JUnit calls the sandbox of a {@link SandboxFramework}. Only that framework's module names
 * it, and brings {@code suite-helpers-jupiter} for it.
 *
 * <p>As a listener it has Jupiter detect it as an extension. So it comes before the framework's
 * own, whatever the order of a class's annotations.
 */
public final class SandboxExtension extends ImpliedExtension
    implements ExecutionCondition,
        TestInstancePreConstructCallback,
        BeforeAllCallback,
        BeforeEachCallback,
        AfterEachCallback,
        AfterAllCallback,
        PostDiscoveryFilter,
        TestExecutionListener {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(SandboxExtension.class);

  private @Nullable HostedPlan plan;

  /** Creates it for one of its three parts. */
  public SandboxExtension() {}

  @Override
  public FilterResult apply(TestDescriptor descriptor) {
    Turns.arrange(descriptor);
    return FilterResult.included("the sandbox leaves nothing out");
  }

  @Override
  public void testPlanExecutionStarted(TestPlan tests) {
    plan = new HostedPlan(tests);
  }

  @Override
  public void testPlanExecutionFinished(TestPlan tests) {
    Optional.ofNullable(plan).ifPresent(HostedPlan::end);
    plan = null;
  }

  private static Optional<HostedClass> nearest(ExtensionContext context) {
    return Optional.ofNullable(context.getStore(NAMESPACE).get(NAMESPACE, HostedClass.class));
  }

  /** Like {@link #nearest}, but a class that has none yet gets its own. */
  private static Optional<HostedClass> open(ExtensionContext context) {
    HostedClass outer = nearest(context).orElse(null);
    Class<?> type = context.getTestClass().orElse(null);
    if (type == null
        || context.getTestMethod().isPresent()
        || (outer != null && outer.context.getRequiredTestClass() == type)) {
      return Optional.ofNullable(outer);
    }
    Optional<HostedClass> own =
        (outer == null ? read(context, type) : Optional.of(outer.top))
            .map(top -> new HostedClass(context, top, outer, reserve(context)));
    own.ifPresent(hosted -> context.getStore(NAMESPACE).put(NAMESPACE, hosted));
    return own;
  }

  private static Optional<FrameworkClass> read(ExtensionContext context, Class<?> type) {
    SandboxSwitch settings = SandboxSwitch.of(context::getConfigurationParameter);
    FrameworkClass.check(type, settings);
    return FrameworkClass.of(type, settings)
        .filter(top -> top.inSandbox() || top.framework().servesOutsiders());
  }

  @Override
  protected boolean appliesTo(ExtensionContext context) {
    return nearest(context).filter(HostedClass::hasScope).isPresent();
  }

  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    open(context).filter(any -> context.getTestMethod().isPresent()).ifPresent(HostedClass::begin);
    return ConditionEvaluationResult.enabled("the sandbox disables nothing");
  }

  @Override
  public void preConstructTestInstance(
      TestInstanceFactoryContext factory, ExtensionContext context) {
    open(context).ifPresent(HostedClass::beforeInstance);
    handStarts(context).ifPresentOrElse(HandStarts::testBegins, HandStarts::leave);
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    open(context).ifPresentOrElse(HostedClass::beforeFramework, () -> plainClassBegins(context));
  }

  private static void plainClassBegins(ExtensionContext context) {
    HandStarts.leave();
    if (SandboxSwitch.of(context::getConfigurationParameter)
        .covers(context.getRequiredTestClass())) {
      context
          .getStore(NAMESPACE)
          .put(HandStarts.class, new HandStarts(EnsuiteExtension.runOf(context)));
    }
  }

  private static Optional<HandStarts> handStarts(ExtensionContext context) {
    return Optional.ofNullable(context.getStore(NAMESPACE).get(HandStarts.class, HandStarts.class));
  }

  /** A method's parameters are resolved before it is intercepted. */
  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    if (parameter.getDeclaringExecutable() instanceof Method) {
      nearest(context).ifPresent(HostedClass::begin);
    }
    return super.supportsParameter(parameter, context);
  }

  @Override
  public void interceptBeforeAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    nearest(context).ifPresent(HostedClass::begin);
    super.interceptBeforeAllMethod(invocation, call, context);
  }

  @Override
  public void interceptAfterAllMethod(
      Invocation<@Nullable Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    nearest(context).ifPresent(HostedClass::beginIfItHasNot);
    super.interceptAfterAllMethod(invocation, call, context);
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    handStarts(context).ifPresentOrElse(HandStarts::testBegins, HandStarts::leave);
    HostedClass hosted = nearest(context).filter(HostedClass::hasScope).orElse(null);
    if (hosted != null) {
      hosted.begin();
      if (hosted.runsSteps()) {
        EnsuiteExtension.treatAsStep(context);
      }
      hosted.bridge.beforeEach(context);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    handStarts(context).ifPresent(HandStarts::testEnded);
    HostedClass hosted = nearest(context).orElse(null);
    if (hosted != null) {
      try {
        hosted.bridge.afterEach(context);
      } finally {
        Work.swap(null);
      }
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    nearest(context).ifPresent(HostedClass::end);
  }
}
