package dev.ensuite.helpers.spring.internal.hooks;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.LaneUser;
import dev.ensuite.helpers.sandbox.SandboxSwitch;
import dev.ensuite.helpers.sandbox.Work;
import dev.ensuite.helpers.spring.Sandbox;
import dev.ensuite.helpers.spring.internal.web.PortFields;
import dev.ensuite.jupiter.EnsuiteExtension;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.TestInstances;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * One of Jupiter's classes, tests or containers. It ends with its store, on its own thread.
 *
 * <p>A test takes its lane when its instance is first injected. A class takes one only if its own
 * code asks for the application, so that {@code @BeforeAll} can come before the start.
 */
@SuppressWarnings("deprecation") // Jupiter 5.12 closes only a CloseableResource
final class JupiterNode extends Node
    implements ExtensionContext.Store.CloseableResource, AutoCloseable {
  private static final ExtensionContext.Namespace OURS =
      ExtensionContext.Namespace.create(JupiterNode.class);

  // Where Spring's extension looks for a class's manager, before it makes its own.
  private static final ExtensionContext.Namespace SPRINGS =
      ExtensionContext.Namespace.create(SpringExtension.class);

  private static final Set<JupiterNode> OPEN_CLASSES = ConcurrentHashMap.newKeySet();

  final Habits habits;
  private volatile ExtensionContext context;
  private final boolean runsSteps;
  private final AtomicInteger testsBegun = new AtomicInteger();

  /**
   * Held by the step that is running in a class. A thread that waits for a step's children may run
   * the next.
   */
  private final ReentrantLock stepsTurn = new ReentrantLock(true);

  private final List<Runnable> onClose = new CopyOnWriteArrayList<>();
  private Contexts.@Nullable Configuration application;
  private final EnsuiteExtension bridge = new EnsuiteExtension();

  // A thread that waits for children may run another test meanwhile.
  private final @Nullable Node interrupted = CURRENT.get();
  private final @Nullable Work interruptedWork = Work.swap(null);

  private @Nullable TestContextManager manager;
  private volatile @Nullable TestScope run;

  /** A class's scope, while that is open and has not entered a lane. */
  private @Nullable TestScope waitingToEnter;

  private @Nullable LaneUser entered;
  private @Nullable Work work;

  private JupiterNode(ExtensionContext context, @Nullable JupiterNode parent, boolean known) {
    super(
        parent,
        !known || context.getTestMethod().isPresent() ? null : context.getRequiredTestClass());
    this.context = context;
    this.habits = new Habits(context, type, parent == null ? null : parent.habits, known);
    this.runsSteps = habits.runsSteps();
    CURRENT.set(this);
  }

  /**
   * Returns the context's node. A new one becomes this thread's.
   *
   * @param implied whether the class is in the sandbox without the annotation
   */
  static JupiterNode of(ExtensionContext context, boolean implied) {
    JupiterNode node = nearest(context);
    if (node == null || !node.context.getUniqueId().equals(context.getUniqueId())) {
      JupiterNode pending = context.getTestMethod().isPresent() ? Pending.take() : null;
      node = pending != null ? pending : new JupiterNode(context, node, true);
      node.context = context;
      context.getStore(OURS).put(OURS, node);
      if (implied && node.type != null) {
        node.onClose.add(EnsuiteExtension.treatAsAnnotated(node.type, Sandbox.class));
      }
      node.installManager();
      if (node.application().filter(node::isStepOf).isPresent()) {
        EnsuiteExtension.treatAsStep(context);
      }
    }
    return node;
  }

  JupiterNode unknownTest() {
    return new JupiterNode(context, this, false);
  }

  /** A top-level class has one in any case, if only Spring's default. */
  static boolean hasConfiguration(Class<?> type) {
    return !ClassUtils.isInnerClass(type)
        || Stream.of(
                Sandbox.class,
                BootstrapWith.class,
                ContextConfiguration.class,
                ContextHierarchy.class)
            .anyMatch(annotation -> TestContextAnnotationUtils.hasAnnotation(type, annotation));
  }

  /** Whether every class is in the sandbox, so that fields do not decide on the services. */
  boolean isAmongAll() {
    return SandboxSwitch.of(context::getConfigurationParameter).all();
  }

  private static @Nullable JupiterNode nearest(ExtensionContext context) {
    return context.getStore(OURS).get(OURS, JupiterNode.class);
  }

  private Stream<JupiterNode> lineage() {
    return Stream.iterate(this, Objects::nonNull, node -> (JupiterNode) node.parent);
  }

  /**
   * The classes whose fields it has, outermost first, or none if Spring gives it no context of
   * ours.
   */
  List<Class<?>> sandboxedClasses() {
    List<Class<?>> classes = new ArrayList<>();
    if (type != null && hasConfiguration(type)) {
      lineage().filter(node -> node.type != null).forEach(node -> classes.add(0, node.type));
    }
    return classes;
  }

  private void installManager() {
    if (type != null && !sandboxedClasses().isEmpty()) {
      try {
        manager = Contexts.managerFor(type);
        application = Contexts.configurationOf(type);
        SpringListeners.complete(manager.getTestExecutionListeners());
      } catch (RuntimeException misconfigured) {
        return; // Spring is about to throw the same, unless a condition disables the class
      }
      context.getRoot().getStore(SPRINGS).put(type, manager);
      OPEN_CLASSES.add(this);
    }
  }

  @Override
  TestScope run() {
    if (run == null) {
      run = parent == null ? EnsuiteExtension.runOf(context) : parent.run();
    }
    return run;
  }

  @Override
  Set<LaneUser.Trait> traits(Contexts.Configuration application) {
    return habits.traits(isStepOf(application));
  }

  private boolean isStepOf(Contexts.Configuration application) {
    JupiterNode owner = owner();
    return owner != null
        && owner.runsSteps
        && owner.application().filter(application::equals).isPresent()
        && (type == null || application().filter(application::equals).isPresent());
  }

  /** The class round it. */
  private @Nullable JupiterNode owner() {
    return lineage().skip(1).filter(node -> node.type != null).findFirst().orElse(null);
  }

  private Optional<Contexts.Configuration> application() {
    return lineage().flatMap(node -> Stream.ofNullable(node.application)).findFirst();
  }

  boolean followsAnotherInOrder() {
    JupiterNode owner = owner();
    return owner != null && !owner.runsSteps && habits.isOrdered() && owner.testsBegun.get() > 1;
  }

  /**
   * An inherited nested class may have no configuration, and then uses that of the class round it.
   */
  private LaneUser ownUser() {
    return userFor(
        lineage()
            .flatMap(node -> Stream.ofNullable(node.manager))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        context.getDisplayName() + " has no Spring configuration."))
            .getTestContext());
  }

  @Override
  void begin(TestContext spring) {
    if (type == null) {
      bridge.beforeEach(context);
    } else {
      bridge.beforeAll(context);
    }
    Work.swap(work);
  }

  /** What the sandbox's hook does when the bridge calls it. */
  Context join(Context ctx, TestScope t) throws Exception {
    if (type == null && t.method().isEmpty()) {
      return ctx; // the bridge starts a class's helpers with its first test
    }
    begun = true;
    if (type == null) {
      requireNonNull(owner()).testsBegun.incrementAndGet();
    }
    if (type == null || habits.hasOneInstance() || hasOtherHelpers()) {
      return enter(ownUser(), ctx, t);
    }
    users().forEach(LaneUser::release); // the bridge's own instance of the class is never used
    waitingToEnter = t;
    return ctx;
  }

  /** Their hooks, or the class's own, may use a service. */
  private boolean hasOtherHelpers() {
    Set<Field> services = SandboxCustomizers.servicesOf(List.of(requireNonNull(type))).keySet();
    List<Field> others = new ArrayList<>();
    ReflectionUtils.doWithFields(
        type,
        others::add,
        field ->
            Helper.class.isAssignableFrom(field.getType())
                && !field.isSynthetic()
                && !services.contains(field));
    return Helper.class.isAssignableFrom(type) || !others.isEmpty();
  }

  private Context enter(LaneUser user, Context ctx, TestScope t) throws Exception {
    List<Class<?>> classes = (type == null ? requireNonNull(owner()) : this).sandboxedClasses();
    if (!classes.isEmpty()) {
      addFields(user.take(), classes);
    }
    Context joined = user.enter(ctx, t);
    entered = user;
    work = Work.current();
    return joined;
  }

  @Override
  Lane take(Contexts.Configuration application) {
    JupiterNode owner = owner();
    if (owner != null && isStepOf(application) && !hasLane(application)) {
      owner.stepsTurn.lock();
      onClose.add(owner.stepsTurn::unlock);
      owner.take(application);
    } else if (owner != null && habits.keepsToOneLane()) {
      Node top = lineage().reduce((inner, outer) -> outer).orElseThrow();
      synchronized (top) {
        top.user(application).take();
      }
    }
    Lane lane = super.take(application);
    TestScope scope = waitingToEnter;
    if (scope != null && application().filter(application::equals).isPresent()) {
      waitingToEnter = null;
      scope.use((BeforeSuite) (ctx, t) -> enter(user(application), ctx, t));
    }
    return lane;
  }

  /** Comes before a parameter of a constructor or a method is resolved. */
  void resolving(ParameterContext parameter) {
    Class<?> wanted = parameter.getParameter().getType();
    if (type == null) {
      return;
    }
    if (!(parameter.getDeclaringExecutable() instanceof Constructor)) {
      if (wanted == TestScope.class || wanted == Context.class) {
        ownUser();
      }
    } else if (!habits.hasOneInstance()
        && !hasOtherHelpers()
        && new SpringExtension().supportsParameter(parameter, context)
        && !AnnotationSupport.findAnnotatedMethods(
                type, BeforeAll.class, HierarchyTraversalMode.TOP_DOWN)
            .isEmpty()) {
      // The bridge is making its own instance, and can do without until the first test.
      throw new ParameterResolutionException("The application starts after @BeforeAll.");
    }
  }

  /**
   * Its {@code @BeforeAll} may connect to a container by itself, and must reach the lane's copy.
   */
  void beforeOwnSetUp() {
    if (application().filter(Lane::isOnContainers).isPresent()) {
      ownUser();
    }
  }

  /** A class that was set up on a lane has it again. */
  void resume() {
    if (entered != null) {
      entered.take();
    }
  }

  @Override
  void ready() {
    if (type == null && work != null && !work.isInPlace()) {
      List<Object> shared =
          context
              .getParent()
              .flatMap(ExtensionContext::getTestInstances)
              .map(TestInstances::getAllInstances)
              .orElse(List.of());
      for (Object instance : context.getRequiredTestInstances().getAllInstances()) {
        if (shared.stream().noneMatch(other -> other == instance)) {
          PortFields.replace(instance, work);
        }
      }
    }
  }

  @Override
  void end() {
    waitingToEnter = null;
    if (type == null) {
      bridge.afterEach(context);
    } else {
      bridge.afterAll(context);
    }
  }

  @Override
  public void close() {
    if (OPEN_CLASSES.remove(this)) {
      // Spring has dropped the manager, which a class that is nested in two others still needs.
      OPEN_CLASSES.stream()
          .filter(other -> other.type == type && other.context.getRoot() == context.getRoot())
          .forEach(
              other ->
                  context.getRoot().getStore(SPRINGS).put(requireNonNull(type), other.manager));
    }
    try {
      users().forEach(LaneUser::release);
    } finally {
      onClose.forEach(Runnable::run);
      CURRENT.set(interrupted);
      Work.swap(interruptedWork);
    }
  }
}
