package dev.ensuite.helpers.micronaut.internal;

import dev.ensuite.helpers.sandbox.HostedApplication;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.services.spi.Messages;
import io.micronaut.context.ApplicationContext;
import io.micronaut.context.ApplicationContextConfigurer;
import io.micronaut.context.RuntimeBeanDefinition;
import io.micronaut.context.env.Environment;
import io.micronaut.context.event.BeanCreatedEventListener;
import io.micronaut.core.reflect.ClassUtils;
import io.micronaut.core.type.Argument;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;

/** Puts a lane's services into each context that starts while a sandboxed class runs. */
public final class Installation implements ApplicationContextConfigurer {
  @Override
  public void configure(ApplicationContext context) {
    Environment environment = context.getEnvironment();
    HostedApplication application = HostedApplication.current(environment).orElse(null);
    if (application == null) {
      return;
    }
    if (environment.getPropertySources().stream().noneMatch(Overlay.class::isInstance)) {
      // Its builder has turned the loaders off.
      environment.addPropertySource(new Overlay(environment, application));
    }
    awaitExecutors(context, application);
    application.afterStart(
        context::isRunning,
        () -> {
          beans(context, "org.hibernate.SessionFactory").forEach(application::hibernate);
          application.lane().onHandOver(() -> emptyCaches(context));
          awaitListeners(context);
        });
  }

  private static Collection<?> beans(ApplicationContext context, String className) {
    return ClassUtils.forName(className, context.getClassLoader())
        .filter(any -> context.isRunning())
        .<Collection<?>>map(context::getBeansOfType)
        .orElse(List.of());
  }

  /** A bean of any further type, such as Netty's event loops, must stay what it is. */
  private static void awaitExecutors(ApplicationContext context, HostedApplication application) {
    BeanCreatedEventListener<ExecutorService> listener =
        event -> {
          ExecutorService real = event.getBean();
          Class<?> declared = event.getBeanDefinition().getBeanType();
          if (declared != ExecutorService.class && declared != ScheduledExecutorService.class) {
            return real;
          }
          return real instanceof ScheduledExecutorService scheduler
              ? application.executor(ScheduledExecutorService.class, scheduler, context::isRunning)
              : application.executor(ExecutorService.class, real, context::isRunning);
        };
    context.registerBeanDefinition(
        RuntimeBeanDefinition.builder(
                Argument.of(BeanCreatedEventListener.class, ExecutorService.class), () -> listener)
            .typeArguments(Argument.of(ExecutorService.class))
            .build());
  }

  /** A cache in Redis is restored with it. */
  private static void emptyCaches(ApplicationContext context) {
    for (Object manager : beans(context, "io.micronaut.cache.CacheManager")) {
      for (Object name : (Collection<?>) Reflect.call(manager, "getCacheNames")) {
        Object cache = Reflect.call(manager, "getCache", name);
        if (!Reflect.isA(cache.getClass(), "AbstractRedisCache")) {
          Reflect.call(cache, "invalidateAll");
        }
      }
    }
  }

  private static void awaitListeners(ApplicationContext context) {
    for (Object registry : beans(context, "io.micronaut.configuration.kafka.ConsumerRegistry")) {
      HostedApplication.awaitListeners(
          () ->
              ((Collection<?>) Reflect.call(registry, "getConsumerIds"))
                  .stream()
                      .map(Object::toString)
                      .filter(id -> !hasPartitions(registry, id))
                      .toList());
    }
    if (!beans(context, "org.apache.kafka.streams.KafkaStreams").isEmpty()) {
      Messages.warn(
          "Micronaut cannot start Kafka Streams again, so its stores keep what earlier tests"
              + " sent.");
    }
  }

  private static boolean hasPartitions(Object registry, String id) {
    try {
      return !((Collection<?>) Reflect.call(registry, "getConsumerAssignment", id)).isEmpty();
    } catch (IllegalArgumentException none) {
      return false;
    }
  }
}
