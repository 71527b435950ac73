package dev.ensuite.internal.suite;

import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.context.Carrier;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** Runs a suspending function to its end, through the Kotlin libraries that its class sees. */
record Coroutines(ClassLoader loader) {
  /**
   * The last argument is left for the continuation. A failure comes wrapped, as from reflection.
   */
  @Nullable Object call(Method method, Object suite, Object[] arguments)
      throws ReflectiveOperationException {
    InvocationHandler body =
        (self, invoke, given) -> {
          arguments[arguments.length - 1] = given[1];
          try {
            return method.invoke(suite, arguments);
          } catch (InvocationTargetException e) {
            return result("createFailure", Throwable.class).invoke(null, e.getCause());
          }
        };
    if (loader.getResource("kotlinx/coroutines/BuildersKt.class") == null) {
      return await(method, suite, arguments);
    }
    Class<?> block = type("kotlin.jvm.functions.Function2");
    return type("kotlinx.coroutines.BuildersKt")
        .getMethod("runBlocking", type("kotlin.coroutines.CoroutineContext"), block)
        .invoke(null, carryingElement(), proxy(block, body));
  }

  private Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName(name, true, loader);
  }

  private Method result(String name, Class<?> parameter) throws ReflectiveOperationException {
    return type("kotlin.ResultKt").getMethod(name, parameter);
  }

  private Object proxy(Class<?> face, InvocationHandler handler) {
    return Proxy.newProxyInstance(
        loader,
        new Class<?>[] {face},
        (self, method, arguments) ->
            method.getDeclaringClass() == Object.class
                ? method.invoke(handler, arguments)
                : handler.invoke(self, method, arguments));
  }

  /**
   * Kotlin carries a thread-local from dispatcher to dispatcher. This one's values install a
   * context.
   */
  @SuppressWarnings("ThreadLocalUsage") // it stores nothing
  private Object carryingElement() throws ReflectiveOperationException {
    Carrier carrier = new Carrier(Bindings.current());
    ThreadLocal<Runnable> installed =
        new ThreadLocal<>() {
          @Override
          public Runnable get() {
            return carrier.wayBack();
          }

          @Override
          public void set(Runnable install) {
            install.run();
          }
        };
    return type("kotlinx.coroutines.ThreadContextElementKt")
        .getMethod("asContextElement", ThreadLocal.class, Object.class)
        .invoke(null, installed, (Runnable) carrier::install);
  }

  /**
   * The standard library alone has no dispatchers, so the function goes on wherever it is resumed.
   */
  private @Nullable Object await(Method method, Object suite, Object[] arguments)
      throws ReflectiveOperationException {
    Object empty = type("kotlin.coroutines.EmptyCoroutineContext").getField("INSTANCE").get(null);
    BlockingQueue<Optional<Object>> resumed = new LinkedBlockingQueue<>();
    arguments[arguments.length - 1] =
        proxy(
            type("kotlin.coroutines.Continuation"),
            (self, called, given) ->
                given == null ? empty : resumed.add(Optional.ofNullable(given[0])));
    Object value = method.invoke(suite, arguments);
    if (value
        != type("kotlin.coroutines.intrinsics.IntrinsicsKt")
            .getMethod("getCOROUTINE_SUSPENDED")
            .invoke(null)) {
      return value;
    }
    try {
      value = resumed.take().orElse(null);
    } catch (InterruptedException e) {
      throw new InvocationTargetException(e);
    }
    result("throwOnFailure", Object.class).invoke(null, value);
    return value;
  }
}
