package dev.ensuite.helpers.spring.internal;

import dev.ensuite.Action;
import dev.ensuite.helpers.sandbox.Reflect;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.springframework.aop.framework.AopProxyUtils;

/** An application's beans that are Mockito's mocks or spies. Mockito need not be there. */
public final class Mocks {
  private static final boolean PRESENT = Reflect.has("org.mockito.Mockito");

  private Mocks() {}

  /** Returns the mock that a bean is, or is a proxy of. */
  public static @Nullable Object behind(@Nullable Object bean) {
    Object mock = null;
    for (Object at = bean; PRESENT && at != null; at = AopProxyUtils.getSingletonTarget(at)) {
      mock = Mockito.mockingDetails(at).isMock() ? at : mock;
    }
    return mock;
  }

  /**
   * Returns what puts the mock's stubs and calls back as they are now. Mockito can only clear them.
   */
  public static Action restorer(Object mock) {
    Object container = Mockito.mockingDetails(mock).getMockHandler().getInvocationContainer();
    Object calls = Reflect.get(container, "registeredInvocations");
    Action stubs = restorerOf(Reflect.get(container, "stubbed"));
    Action invocations =
        restorerOf(
            calls == null || !Reflect.isA(calls.getClass(), "DefaultRegisteredInvocations")
                ? null
                : Reflect.get(calls, "invocations"));
    return () -> {
      stubs.run();
      invocations.run();
    };
  }

  @SuppressWarnings("unchecked") // it gets back only what it held
  private static Action restorerOf(@Nullable Object field) {
    if (!(field instanceof List<?> list)) {
      return () -> {}; // a stub-only mock keeps no calls
    }
    List<Object> before;
    synchronized (list) {
      before = new ArrayList<>(list);
    }
    return () -> {
      synchronized (list) {
        list.clear();
        ((List<Object>) list).addAll(before);
      }
    };
  }
}
