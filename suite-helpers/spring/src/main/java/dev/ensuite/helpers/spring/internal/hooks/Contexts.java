package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.SandboxApplication;
import dev.ensuite.helpers.sandbox.SandboxService;
import dev.ensuite.helpers.spring.internal.Application;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.event.ApplicationListenerMethodAdapter;
import org.springframework.context.support.AbstractApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.CacheAwareContextLoaderDelegate;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextBootstrapper;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.cache.ContextCacheUtils;
import org.springframework.test.context.event.AfterTestClassEvent;
import org.springframework.test.context.event.BeforeTestClassEvent;
import org.springframework.test.context.support.DefaultBootstrapContext;
import org.springframework.test.context.web.WebMergedContextConfiguration;

/** Takes the place of Spring's cache of contexts. Each class or test that asks gets its lane's. */
final class Contexts implements CacheAwareContextLoaderDelegate {
  /** Those whose beans listen for the start or end of a test class. */
  private static final Set<Configuration> HEARING_CLASSES = ConcurrentHashMap.newKeySet();

  /** Classes with the same configuration and services have the same application. */
  record Configuration(MergedContextConfiguration spring) implements SandboxApplication.Keepable {
    /**
     * Spring 7.1 lists a configuration class again for each subclass of a test, and so tells equal
     * ones apart.
     */
    private List<Object> key() {
      return List.of(
          spring.getClass(),
          Stream.of(spring.getClasses()).distinct().toList(),
          Stream.of(spring.getLocations()).distinct().toList(),
          spring.getContextInitializerClasses(),
          List.of(spring.getActiveProfiles()),
          spring.getPropertySourceDescriptors(),
          List.of(spring.getPropertySourceProperties()),
          spring.getContextCustomizers(),
          Optional.ofNullable(spring.getParent()).map(Configuration::new),
          Optional.ofNullable(spring.getContextLoader()).map(Object::getClass),
          spring instanceof WebMergedContextConfiguration web ? web.getResourceBasePath() : "");
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Configuration that && key().equals(that.key());
    }

    @Override
    public int hashCode() {
      return key().hashCode();
    }

    @Override
    public List<SandboxService> services() {
      return SandboxCustomizers.servicesIn(spring);
    }

    @Override
    public boolean infersServices() {
      return SandboxCustomizers.infers(spring);
    }

    @Override
    public AutoCloseable start(Lane lane) throws Exception {
      Application application = Application.start(lane, spring);
      if (application.context() instanceof AbstractApplicationContext context
          && context.getApplicationListeners().stream().anyMatch(Contexts::hearsClasses)) {
        HEARING_CLASSES.add(this);
        lane.scope().parent().orElseThrow().cleanup(() -> HEARING_CLASSES.remove(this));
      }
      return application;
    }

    @Override
    public Collection<?> partsOf(AutoCloseable instance) {
      return ((Application) instance).beans();
    }

    @Override
    public Start describeStart(TestScope owner) {
      return ContextHistory.of(owner).describe(spring, hashCode());
    }

    @Override
    public int instancesKept() {
      return ContextCacheUtils.retrieveMaxCacheSize();
    }
  }

  private Contexts() {}

  static TestContextManager managerFor(Class<?> testClass) {
    return reading(testClass, TestContextManager::new);
  }

  static Configuration configurationOf(Class<?> testClass) {
    return new Configuration(
        reading(testClass, TestContextBootstrapper::buildMergedContextConfiguration));
  }

  /** Boot loads the test class by name, and in watch mode the thread's loader is the one below. */
  private static <V> V reading(Class<?> testClass, Function<TestContextBootstrapper, V> reader) {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    ClassLoader tests = testClass.getClassLoader();
    thread.setContextClassLoader(tests.getParent() == own ? tests : own);
    try {
      TestContextBootstrapper bootstrapper =
          BootstrapUtils.resolveTestContextBootstrapper(testClass);
      bootstrapper.setBootstrapContext(new DefaultBootstrapContext(testClass, new Contexts()));
      return reader.apply(bootstrapper);
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  private static boolean hearsClasses(Object listener) {
    return listener instanceof ApplicationListenerMethodAdapter method
        && !method.supportsEventType(ResolvableType.forClass(ApplicationEvent.class))
        && Stream.of(BeforeTestClassEvent.class, AfterTestClassEvent.class)
            .anyMatch(event -> method.supportsEventType(ResolvableType.forClass(event)));
  }

  /** Spring asks before it publishes an event, for which a class should not have to wait. */
  @Override
  public boolean isContextLoaded(MergedContextConfiguration configuration) {
    Node node = Node.CURRENT.get();
    return node != null
        && (node.hasLane(new Configuration(configuration))
            || HEARING_CLASSES.contains(new Configuration(configuration)));
  }

  @Override
  public ApplicationContext loadContext(MergedContextConfiguration configuration) {
    Application starting = Application.STARTING.get();
    return starting != null
        ? starting.load(configuration)
        : Application.of(Node.current().take(new Configuration(configuration))).context();
  }

  @Override
  public void closeContext(
      MergedContextConfiguration configuration, DirtiesContext.@Nullable HierarchyMode mode) {
    Node.current().discard(new Configuration(configuration));
  }
}
