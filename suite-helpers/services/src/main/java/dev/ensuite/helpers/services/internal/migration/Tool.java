package dev.ensuite.helpers.services.internal.migration;

import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.services.spi.Progress;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Calls a user's own version of a tool, which is known to us only by reflection. */
final class Tool {
  private Tool() {}

  /** Throws what the tool throws. Tools find their parts through the thread's class loader. */
  static <V> V call(String name, ClassLoader loader, Callable<V> calls) throws Exception {
    Thread thread = Thread.currentThread();
    ClassLoader own = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return calls.call();
    } catch (InvocationTargetException e) {
      throw e.getCause() instanceof Exception cause ? cause : unusable(name, e.getCause(), e);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw unusable(name, e, e);
    } finally {
      thread.setContextClassLoader(own);
    }
  }

  @FunctionalInterface
  interface Work<V> {
    V on(DataSource source) throws Exception;
  }

  /** A tool does not tell how far it is, so a long run reports the statements that it has begun. */
  static <V> V watch(String name, Location location, DataSource source, Work<V> work)
      throws Exception {
    AtomicLong statements = new AtomicLong();
    try (Progress progress = new Progress(name + " is running '" + location.given() + "'")) {
      progress.at(() -> "at statement " + statements.get());
      return work.on(DataSource.class.cast(counting(DataSource.class, source, statements)));
    }
  }

  private static Object counting(Class<?> type, Object target, AtomicLong statements) {
    return Proxy.newProxyInstance(
        Tool.class.getClassLoader(),
        new Class<?>[] {type},
        (self, method, arguments) -> {
          if (method.getName().matches("(create|prepare)Statement")) {
            statements.incrementAndGet();
          }
          try {
            Object result = method.invoke(target, arguments);
            return method.getName().equals("getConnection")
                ? counting(Connection.class, result, statements)
                : result;
          } catch (InvocationTargetException e) {
            throw requireNonNullElse(e.getCause(), e);
          }
        });
  }

  private static Exception unusable(String name, @Nullable Throwable reason, Throwable cause) {
    return new IllegalStateException(
        "Cannot call this version of "
            + name
            + ": "
            + reason
            + ". Call it yourself, in migrate(source -> ...).",
        cause);
  }
}
