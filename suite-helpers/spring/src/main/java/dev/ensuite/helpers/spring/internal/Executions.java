package dev.ensuite.helpers.spring.internal;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.function.SingletonSupplier;

/** Makes an application's executors take the submitter's work along. */
public final class Executions {
  private Executions() {}

  /** Call before the bean is initialized, since that is when a pool takes its decorator. */
  public static void decorate(Object bean) {
    if (takesDecorator(bean)) {
      TaskDecorator own =
          (TaskDecorator)
              Reflect.get(
                  bean instanceof ConcurrentTaskExecutor
                      ? requireNonNull(Reflect.get(bean, "adaptedExecutor"))
                      : bean,
                  "taskDecorator");
      TaskDecorator tracing = task -> traced(own == null ? task : own.decorate(task));
      Reflect.call(bean, "setTaskDecorator", tracing);
    }
  }

  private static boolean takesDecorator(Object bean) {
    return bean instanceof ThreadPoolTaskExecutor
        || bean instanceof ThreadPoolTaskScheduler
        || bean instanceof SimpleAsyncTaskExecutor
        || bean instanceof ConcurrentTaskExecutor
        || bean instanceof TaskExecutorAdapter;
  }

  /** Returns any other executor behind a stand-in. */
  public static Object route(Object bean) {
    return bean instanceof Executor && !takesDecorator(bean) ? standIn(bean) : bean;
  }

  private static Object standIn(Object executor) {
    return Reflect.intercept(
        executor,
        call -> {
          Object[] arguments = call.getArguments();
          if (call.getMethod().getName().matches("execute|submit.*|schedule|invoke(All|Any)")) {
            arguments[0] = traced(arguments[0], call.getMethod().getParameterTypes()[0]);
          }
          return call.proceed();
        });
  }

  /** The executor of {@code @Async} need not be a bean: an AsyncConfigurer may make its own. */
  public static void traceAsyncMethods(ApplicationContext context) {
    for (Object processor :
        context.getBeansOfType(AsyncAnnotationBeanPostProcessor.class).values()) {
      if (Reflect.get(processor, "advisor") instanceof Advisor advisor
          && Reflect.get(advisor.getAdvice(), "defaultExecutor") instanceof Supplier<?> original) {
        Supplier<@Nullable Object> tracing =
            () -> {
              Object executor = original.get();
              return executor == null
                  ? null
                  : (Executor) task -> ((Executor) executor).execute(traced(task));
            };
        Reflect.set(advisor.getAdvice(), "defaultExecutor", SingletonSupplier.ofNullable(tracing));
        if (Reflect.get(advisor.getAdvice(), "executors") instanceof Map<?, ?> chosen) {
          chosen.clear();
        }
      }
    }
  }

  private static Object traced(Object argument, Class<?> type) {
    if (type == Runnable.class) {
      return traced((Runnable) argument);
    }
    if (type == Collection.class) {
      return ((Collection<?>) argument).stream().map(task -> traced(task, Callable.class)).toList();
    }
    Work work = Work.CURRENT.get();
    if (type != Callable.class || work == null) {
      return argument;
    }
    return (Callable<?>)
        () -> {
          Work outer = Work.swap(work);
          try {
            return ((Callable<?>) argument).call();
          } finally {
            Work.swap(outer);
          }
        };
  }

  public static Runnable traced(Runnable task) {
    Work work = Work.CURRENT.get();
    if (work == null) {
      return task;
    }
    return () -> {
      Work outer = Work.swap(work);
      try {
        task.run();
      } finally {
        Work.swap(outer);
      }
    };
  }
}
