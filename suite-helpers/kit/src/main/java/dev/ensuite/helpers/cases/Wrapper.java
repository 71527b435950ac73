package dev.ensuite.helpers.cases;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.cases.Simulation.Trait;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts a simulation's points in front of a user's interface. */
final class Wrapper implements InvocationHandler {
  private final Walk walk;
  private final String name;
  private final Object target;
  private final List<Trait> traits;
  private final Walk.@Nullable Held held;

  private Wrapper(
      Walk walk, String name, Object target, List<Trait> traits, Walk.@Nullable Held held) {
    this.walk = walk;
    this.name = name;
    this.target = target;
    this.traits = traits;
    this.held = held;
  }

  static <I> I wrap(Walk walk, String name, Class<I> type, I target, List<Trait> given)
      throws IOException {
    if (!type.isInterface()) {
      throw new IllegalArgumentException(
          type.getName()
              + " is not an interface. For a class, call sim.open and sim.step from a subclass.");
    }
    List<Trait> traits = new ArrayList<>(given);
    if (Arrays.stream(type.getMethods()).anyMatch(Wrapper::isAbort)) {
      traits.add(Trait.MUST_ABORT);
    }
    Optional<Method> close = Arrays.stream(type.getMethods()).filter(Wrapper::isClose).findFirst();
    Walk.Held held;
    try {
      held = close.isPresent() ? walk.open(name, traits) : null;
    } catch (IOException | RuntimeException fault) {
      callAfter(fault, target, close.orElseThrow(), null);
      throw fault;
    }
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            new Wrapper(walk, name, target, traits, held)));
  }

  private static boolean isClose(Method method) {
    return method.getName().equals("close") && method.getParameterCount() == 0;
  }

  private static boolean isAbort(Method method) {
    return method.getName().equals("abort")
        && method.getParameterCount() == 1
        && Throwable.class.isAssignableFrom(method.getParameterTypes()[0]);
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] args)
      throws Throwable {
    if (method.getDeclaringClass() == Object.class) {
      return method.getName().equals("equals")
          ? (Object) (proxy == requireNonNull(args)[0])
          : call(target, method, args);
    }
    boolean checked =
        Arrays.stream(method.getExceptionTypes())
            .anyMatch(type -> type.isAssignableFrom(IOException.class));
    if (held == null || !(isClose(method) || isAbort(method))) {
      walk.step(name + "." + method.getName(), traits, checked);
      return call(target, method, args);
    }
    try {
      if (isClose(method)) {
        walk.close(held, checked);
      } else {
        walk.abort(held, (Throwable) requireNonNull(args)[0], checked);
      }
    } catch (IOException | RuntimeException fault) {
      callAfter(fault, target, method, args);
      throw fault;
    }
    return call(target, method, args);
  }

  private static void callAfter(
      Exception fault, Object target, Method method, Object @Nullable [] args) {
    try {
      call(target, method, args);
    } catch (Throwable e) {
      fault.addSuppressed(e);
    }
  }

  private static @Nullable Object call(Object target, Method method, Object @Nullable [] args)
      throws Throwable {
    try {
      method.setAccessible(true);
      return method.invoke(target, args);
    } catch (InvocationTargetException e) {
      throw requireNonNull(e.getCause());
    }
  }
}
