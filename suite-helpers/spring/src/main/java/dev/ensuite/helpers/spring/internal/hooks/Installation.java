package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.spring.Sandboxed;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Executions;
import dev.ensuite.helpers.spring.internal.Member;
import dev.ensuite.helpers.spring.internal.Mocks;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Routing;
import dev.ensuite.helpers.spring.internal.jdbc.DatabaseRouting;
import dev.ensuite.helpers.spring.internal.kafka.KafkaRouting;
import dev.ensuite.helpers.spring.internal.memory.HibernateMemory;
import dev.ensuite.helpers.spring.internal.memory.SpringCaches;
import dev.ensuite.helpers.spring.internal.redis.RedisRouting;
import dev.ensuite.helpers.spring.internal.web.ClientRouting;
import dev.ensuite.helpers.spring.internal.web.Peers;
import dev.ensuite.helpers.spring.internal.web.TracingFilter;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate;

/** Puts a sandbox into an application context that is about to start. */
final class Installation {
  private static final String PROPERTIES = "ensuite-sandbox";

  private final ConfigurableApplicationContext context;
  private final MergedContextConfiguration configuration;
  private final TestScope run;
  private final Application application;
  private final List<Routing> routings = new ArrayList<>();
  private final AtomicBoolean released = new AtomicBoolean();

  Installation(
      ConfigurableApplicationContext context,
      MergedContextConfiguration configuration,
      TestScope run) {
    this.context = context;
    this.configuration = configuration;
    this.run = run;
    this.application = new Application(context, configuration, run);
  }

  void install(List<Member> members) {
    Map<String, Object> properties = new LinkedHashMap<>();
    try {
      startServices(members, properties);
      for (Routing routing : routings) {
        properties.putAll(routing.properties(context.getEnvironment()));
      }
    } catch (Exception e) {
      FailedStarts.note(configuration, e);
      release();
      throw new IllegalStateException(
          "The sandbox's services failed to start: " + e.getMessage(), e);
    }
    // Start-up work that waited for its first use would land in one test's state.
    properties.put("spring.main.lazy-initialization", false);
    PropertySource<?> source = new MapPropertySource(PROPERTIES, properties);
    context.getEnvironment().getPropertySources().addFirst(source);
    context.addBeanFactoryPostProcessor(
        (BeanDefinitionRegistryPostProcessor)
            registry -> context.getEnvironment().getPropertySources().addFirst(source));
    installBeans();
    watchForTheEnd();
  }

  private void startServices(List<Member> members, Map<String, Object> properties)
      throws Exception {
    for (Member member : members) {
      Context started = application.start(member);
      if (member.helper() instanceof Sandboxed own) {
        properties.putAll(own.properties(started, application.scopeOf(own)));
        routings.add(own::route);
      }
    }
    List<Member> databases = ofType(members, ServiceFields.POSTGRES, ServiceFields.MARIADB);
    List<Member> brokers = ofType(members, ServiceFields.KAFKA);
    List<Member> caches = ofType(members, ServiceFields.REDIS);
    List<Member> peers = members.stream().filter(member -> !member.peer().isEmpty()).toList();
    if (!databases.isEmpty()) {
      routings.add(new DatabaseRouting(application, databases));
      application.onStart(new HibernateMemory(application)::separate);
    }
    if (!brokers.isEmpty()) {
      routings.add(new KafkaRouting(application, brokers));
    }
    if (!caches.isEmpty()) {
      routings.add(new RedisRouting(application, caches));
    }
    routings.add(
        new ClientRouting(application, peers.isEmpty() ? null : new Peers(application, peers)));
    routings.add(new SpringCaches(application, !caches.isEmpty()));
    routings.add((bean, name) -> Executions.route(bean));
    application.onStart(() -> Executions.traceAsyncMethods(context));
  }

  private static List<Member> ofType(List<Member> members, String... types) {
    return members.stream()
        .filter(member -> List.of(types).contains(member.helper().getClass().getName()))
        .toList();
  }

  private void installBeans() {
    ConfigurableListableBeanFactory beans = context.getBeanFactory();
    beans.registerSingleton(Application.BEAN, application);
    if (Reflect.isA(context.getClass(), "WebApplicationContext")
        && Reflect.has("jakarta.servlet.Filter")) {
      beans.registerSingleton("ensuite.tracingFilter", TracingFilter.of(application));
    }
    // Added here it comes first, so that the application's own wrappers go round our stand-ins.
    beans.addBeanPostProcessor(
        new BeanPostProcessor() {
          @Override
          public Object postProcessBeforeInitialization(Object bean, String name) {
            Executions.decorate(bean);
            return bean;
          }

          @Override
          public Object postProcessAfterInitialization(Object bean, String name) {
            Object routed = bean;
            for (Routing routing : Mocks.behind(bean) != null ? List.<Routing>of() : routings) {
              routed = routing.route(routed, name);
            }
            return routed;
          }
        });
  }

  private void watchForTheEnd() {
    context.addApplicationListener(
        (ApplicationListener<ApplicationEvent>)
            event -> {
              if (event instanceof ContextClosedEvent closed
                  && closed.getApplicationContext() == context) {
                application.closing();
              } else if (Reflect.isA(event.getClass(), "ApplicationFailedEvent")) {
                FailedStarts.note(configuration, (Throwable) Reflect.call(event, "getException"));
                context.close();
                release();
              }
            });
    // Beans are destroyed in the reverse of this order, so the services outlast them all.
    ((DefaultSingletonBeanRegistry) context.getBeanFactory())
        .registerDisposableBean(Application.BEAN, this::release);
    // Spring would close the context only at the JVM's exit, after the servers have gone.
    WeakReference<Installation> installation = new WeakReference<>(this);
    run.cleanup(() -> Optional.ofNullable(installation.get()).ifPresent(Installation::close));
  }

  private void close() {
    if (!released.get()) {
      new DefaultCacheAwareContextLoaderDelegate()
          .closeContext(configuration, DirtiesContext.HierarchyMode.CURRENT_LEVEL);
      context.close();
      release();
    }
  }

  private void release() {
    application.closing();
    if (released.compareAndSet(false, true)) {
      application.release();
    }
  }
}
