package dev.ensuite.helpers.spring.internal.beans;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.spring.internal.Mocks;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.Trigger;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.function.SingletonSupplier;

/** Makes an application's executors hand each task over through its lane. */
final class Executions {
  private Executions() {}

  /** Call before the bean is initialized, since that is when a pool takes its decorator. */
  static void decorate(Object bean, Lane lane) {
    if (takesDecorator(bean)) {
      TaskDecorator own =
          (TaskDecorator)
              Reflect.get(
                  bean instanceof ConcurrentTaskExecutor
                      ? requireNonNull(Reflect.get(bean, "adaptedExecutor"))
                      : bean,
                  "taskDecorator");
      TaskDecorator tracing =
          task -> lane.handOver(own == null ? task : own.decorate(task), false, () -> null);
      Reflect.call(bean, "setTaskDecorator", tracing);
    }
  }

  /** A scheduler's decorator is not told whether a task repeats. */
  private static boolean takesDecorator(Object bean) {
    return !(bean instanceof TaskScheduler)
        && Mocks.behind(bean) == null
        && (bean instanceof ThreadPoolTaskExecutor
            || bean instanceof SimpleAsyncTaskExecutor
            || bean instanceof ConcurrentTaskExecutor
            || bean instanceof TaskExecutorAdapter);
  }

  /** Returns any other executor or scheduler behind a stand-in. */
  static Object route(Object bean, Lane lane) {
    return (bean instanceof Executor || bean instanceof TaskScheduler) && !takesDecorator(bean)
        ? StandIns.intercept(bean, call -> submit(call, lane))
        : bean;
  }

  private static @Nullable Object submit(MethodInvocation call, Lane lane) throws Throwable {
    Object[] arguments = call.getArguments();
    String name = call.getMethod().getName();
    if (!name.matches("execute|submit.*|schedule.*|invoke(All|Any)")) {
      return call.proceed();
    }
    Class<?> type = call.getMethod().getParameterTypes()[0];
    boolean periodic =
        name.matches("schedule.+") || Stream.of(arguments).anyMatch(Trigger.class::isInstance);
    AtomicReference<@Nullable Future<?>> future = new AtomicReference<>();
    if (type == Runnable.class) {
      arguments[0] = lane.handOver((Runnable) arguments[0], periodic, future::get);
    } else if (type == Callable.class) {
      arguments[0] = lane.handOver((Callable<?>) arguments[0], future::get);
    } else if (type == Collection.class) {
      arguments[0] =
          ((Collection<?>) arguments[0])
              .stream().map(task -> lane.handOver((Callable<?>) task, future::get)).toList();
    }
    // A task that was refused, or that invokeAny has dropped, will never run.
    FutureTask<?> dropped = new FutureTask<>(() -> null);
    dropped.cancel(false);
    Object result = dropped;
    try {
      result = call.proceed();
      return result;
    } finally {
      future.set(type == Collection.class ? dropped : result instanceof Future<?> its ? its : null);
    }
  }

  /** The executor of {@code @Async} need not be a bean: an AsyncConfigurer may make its own. */
  static void traceAsyncMethods(ApplicationContext context, Lane lane) {
    for (Object processor :
        context.getBeansOfType(AsyncAnnotationBeanPostProcessor.class).values()) {
      if (Reflect.get(processor, "advisor") instanceof Advisor advisor
          && Reflect.get(advisor.getAdvice(), "defaultExecutor") instanceof Supplier<?> original) {
        Supplier<@Nullable Object> tracing =
            () -> {
              Object executor = original.get();
              return executor == null
                  ? null
                  : (Executor)
                      task -> ((Executor) executor).execute(lane.handOver(task, false, () -> null));
            };
        Reflect.set(advisor.getAdvice(), "defaultExecutor", SingletonSupplier.ofNullable(tracing));
        ((Map<?, ?>) requireNonNull(Reflect.get(advisor.getAdvice(), "executors"))).clear();
      }
    }
  }
}
