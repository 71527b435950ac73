package dev.ensuite.helpers.postgres.internal.migration;

import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.Callable;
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
