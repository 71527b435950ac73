package dev.ensuite.helpers.spring.internal.beans;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeTest;
import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.SandboxService;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.spring.Sandboxed;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Mocks;
import dev.ensuite.helpers.spring.internal.kafka.KafkaBeans;
import dev.ensuite.helpers.spring.internal.web.ClientRouting;
import dev.ensuite.helpers.spring.internal.web.TracingFilter;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;

/**
 * Puts a lane's services into an application context that is about to start, and sees each bean.
 */
public final class Installation implements InstantiationAwareBeanPostProcessor {
  /** With one of these, work reaches the application on threads that say nothing of its test. */
  private static final List<String> UNTRACEABLE =
      List.of(
          "MockRestServiceServer",
          "DispatcherHandler",
          "WebSocketHandlerMapping",
          "ServerEndpointExporter",
          "StreamMessageListenerContainer");

  private final ConfigurableApplicationContext context;
  private final Application application;
  private final Lane lane;
  private final PropertyOverlay properties;
  private final RedisFactories redis;
  private final KafkaBeans kafka;
  private final Migrations migrations;
  private final @Nullable Usage usage;
  private final AtomicBoolean begun = new AtomicBoolean();
  private final List<BiFunction<Object, String, Object>> routes = new ArrayList<>();

  private Installation(
      ConfigurableApplicationContext context, Application application, boolean infers) {
    this.context = context;
    this.application = application;
    this.lane = application.lane;
    this.properties = new PropertyOverlay(context.getEnvironment(), application);
    application.rewiring.configuredWith(properties.staticUrl());
    this.usage = infers ? new Usage(context, application.rewiring, properties) : null;
    this.redis = new RedisFactories(application);
    this.kafka = new KafkaBeans(lane);
    this.migrations = new Migrations(application, context.getEnvironment());
    for (SandboxService service : lane.services()) {
      if (service.helper() instanceof Sandboxed own) {
        routeThrough(own);
      }
    }
    routes.add(new ConnectionDetails(application.rewiring, infers)::route);
    routes.add(this::routeDataSource);
    routes.add(redis::route);
    routes.add(new ClientRouting(application)::route);
    routes.add(new SpringCaches(application)::route);
    routes.add((bean, name) -> Executions.route(bean, lane));
  }

  public static void into(
      ConfigurableApplicationContext context, Application application, boolean infers) {
    Installation installation = new Installation(context, application, infers);

    installation.properties.refresh();
    context.addBeanFactoryPostProcessor(
        (BeanDefinitionRegistryPostProcessor) registry -> installation.beforeBeans());
    ConfigurableListableBeanFactory beans = context.getBeanFactory();
    if (Reflect.isA(context.getClass(), "WebApplicationContext")
        && Reflect.has("jakarta.servlet.Filter")) {
      beans.registerSingleton("ensuite.tracingFilter", TracingFilter.of(application.lane));
    }
    // Added here it comes first, so that the application's own wrappers go round our stand-ins.
    beans.addBeanPostProcessor(installation);
    LazyBeans lazy = new LazyBeans();
    context.addBeanFactoryPostProcessor(lazy);
    application.onStart(() -> lazy.make(beans));
    application.onStart(installation::afterStart);
  }

  private void routeThrough(Sandboxed own) {
    boolean routes =
        !ClassUtils.getMethod(own.getClass(), "route", Object.class, String.class).isDefault();
    if (routes) {
      this.routes.add((bean, name) -> inLane(bean, own.route(bean, name)));
    } else if (!(own instanceof Addressable)
        && (own instanceof BeforeTest || own instanceof BeforeSubtest)) {
      lane.takeTurns(); // it has state for each test, and the application has one address for it
    }
  }

  /** One helper serves many lanes, and its stand-in asks with nothing but itself. */
  private Object inLane(Object bean, Object standIn) {
    Class<?> type = standIn.getClass();
    if (standIn == bean
        || (Modifier.isFinal(type.getModifiers())
            && type == bean.getClass()
            && !type.isSynthetic())) {
      return standIn;
    }
    return StandIns.intercept(
        standIn,
        call -> {
          Lane outer = Application.CALLED.get();
          Application.CALLED.set(lane);
          try {
            return call.proceed();
          } finally {
            Application.CALLED.set(outer);
          }
        });
  }

  private void beforeBeans() {
    properties.refresh();
    if (usage != null) {
      usage.likelyKinds().forEach(lane::expects);
    }
    if (Reflect.isA(context.getClass(), "WebServerApplicationContext")) {
      Map.of("server.port", 8080, "management.server.port", 0)
          .forEach(
              (key, otherwise) -> {
                int port = context.getEnvironment().getProperty(key, Integer.class, otherwise);
                if (port > 0) {
                  lane.needsAlone("the port " + port);
                  lane.takeTurns();
                }
              });
    }
  }

  /** A bean may have added properties, as a DynamicPropertyRegistrar does. */
  @Override
  public @Nullable Object postProcessBeforeInstantiation(Class<?> type, String name) {
    if (!lane.isServing()) {
      // No type tells which bean is the first to need a provider's server.
      if (!begun.getAndSet(true) && (usage == null || !usage.hasSources())) {
        properties.askProviders();
      }
      if (usage != null) {
        usage.before(type);
      }
      properties.refresh();
    }
    application.rewiring.checkAhead(type, name, () -> inputsOf(name));
    return null;
  }

  /** Returns the object that has a bean's factory method, and that method's arguments. */
  private Optional<List<Object>> inputsOf(String name) {
    ConfigurableListableBeanFactory beans = context.getBeanFactory();
    RootBeanDefinition definition =
        beans.containsBeanDefinition(name)
            ? (RootBeanDefinition) beans.getMergedBeanDefinition(name)
            : null;
    Method method = definition == null ? null : definition.getResolvedFactoryMethod();
    if (definition == null || method == null) {
      return Optional.empty();
    }
    List<Object> inputs = new ArrayList<>();
    Stream.ofNullable(definition.getFactoryBeanName()).map(beans::getBean).forEach(inputs::add);
    for (int i = 0; i < method.getParameterCount(); i++) {
      DependencyDescriptor parameter =
          new DependencyDescriptor(new MethodParameter(method, i), false);
      parameter.initParameterNameDiscovery(new DefaultParameterNameDiscoverer());
      Stream.ofNullable(beans.resolveDependency(parameter, name)).forEach(inputs::add);
    }
    return Optional.of(inputs);
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    if (!lane.isServing()) {
      application.beans().add(bean);
    }
    migrations.before(bean);
    Executions.decorate(bean, lane);
    return redis.replace(bean, name);
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    migrations.after(bean);
    if (Mocks.behind(bean) != null) {
      return bean;
    }
    application.containers.note(bean, name, context.getBeanFactory());
    if (application.rewiring.service("kafka", name).isPresent()) {
      application.rewiring.kafka(bean, name, "org.springframework.kafka.", "reactor.kafka.");
      kafka.see(bean, name);
    }
    application.rewiring.check(bean, name);
    Object routed = bean;
    for (BiFunction<Object, String, Object> route : routes) {
      routed = route.apply(routed, name);
    }
    return routed;
  }

  private Object routeDataSource(Object bean, String name) {
    return bean instanceof DataSource source
        ? application.rewiring.dataSource(source, name, StandIns::dataSource)
        : bean;
  }

  private void afterStart() {
    application.rewiring.check(context, context.getDisplayName());
    if (usage != null) {
      application.rewiring.started(usage::values);
    }
    Executions.traceAsyncMethods(context, lane);
    ConfigurableListableBeanFactory beans = context.getBeanFactory();
    for (String name : beans.getSingletonNames()) {
      Object bean = beans.getSingleton(name);
      Class<?> type = bean == null ? Object.class : bean.getClass();
      Object mock = Mocks.behind(bean);
      if (mock != null) {
        application.mocks().add(mock);
        lane.takeTurns();
      } else if (UNTRACEABLE.stream().anyMatch(each -> Reflect.isA(type, each))
          || (Reflect.isA(type, "RedisMessageListenerContainer")
              && Reflect.call(requireNonNull(bean), "isListening").equals(true))) {
        lane.takeTurns();
      }
    }
    kafka.afterStart();
    if (Reflect.has("org.hibernate.SessionFactory")
        && !application.rewiring.database(null, "").isEmpty()) {
      Class<?> jpa = ClassUtils.resolveClassName("jakarta.persistence.EntityManagerFactory", null);
      context.getBeansOfType(jpa).values().stream()
          .map(
              bean ->
                  Reflect.isA(bean.getClass(), "EntityManagerFactoryInfo")
                      ? Reflect.call(bean, "getNativeEntityManagerFactory")
                      : bean)
          .filter(
              factory ->
                  Reflect.isA(
                      factory.getClass(), "org.hibernate.engine.spi.SessionFactoryImplementor"))
          .distinct()
          .forEach(application.rewiring::hibernate);
    }
  }
}
