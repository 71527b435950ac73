package dev.ensuite.internal.suite;

import dev.ensuite.Context;
import dev.ensuite.TestScope;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;

/**
 * A test of a suite.
 *
 * @param name the method's name, made unique among overloads
 * @param parameters the parameter types, as the Platform writes them
 * @param mistakes why the test cannot run; empty if it can
 */
public record TestMethod(
    String name,
    Method method,
    String parameters,
    boolean isGroup,
    Options options,
    List<String> mistakes) {

  public String signature() {
    return method.getName() + "(" + parameters + ")";
  }

  /** Calls the method. What it throws comes wrapped in an {@link InvocationTargetException}. */
  public void invoke(Object suite, TestScope scope) throws ReflectiveOperationException {
    Class<?>[] types = method.getParameterTypes();
    Object[] arguments = new Object[types.length];
    for (int i = 0; i < types.length; i++) {
      arguments[i] = types[i] == Context.class ? scope.context() : scope;
    }
    if (!method.trySetAccessible()) {
      throw Access.closed(method.getDeclaringClass());
    }
    Object result =
        Kotlin.suspends(method)
            ? new Coroutines(method.getDeclaringClass().getClassLoader())
                .call(method, suite, arguments)
            : method.invoke(suite, arguments);
    Kotlin.checkResult(name, isGroup, result);
  }
}
