package dev.ensuite.helpers.spring.internal;

import dev.ensuite.helpers.sandbox.Reflect;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;

/**
 * An application's beans that are containers. Spring stops them with the context, which would take
 * a static one away from the other lanes that have it.
 */
public final class ContainerBeans {
  private record Held(
      Object container, String name, DefaultSingletonBeanRegistry beans, ContainerBeans by) {}

  /** Guarded by itself. */
  private static final List<Held> ALL = new ArrayList<>();

  /** Is told of every bean. */
  public void note(Object bean, String name, ConfigurableListableBeanFactory beans) {
    if (Reflect.isA(bean.getClass(), "org.testcontainers.lifecycle.Startable")
        && beans instanceof DefaultSingletonBeanRegistry registry) {
      synchronized (ALL) {
        ALL.add(new Held(bean, name, registry, this));
      }
    }
  }

  /** Comes before the context closes. The last one to have a container stops it. */
  void letGo() {
    synchronized (ALL) {
      List<Held> own = ALL.stream().filter(held -> held.by == this).toList();
      ALL.removeIf(held -> held.by == this);
      for (Held held : own) {
        if (ALL.stream().anyMatch(other -> other.container == held.container)) {
          held.beans.registerDisposableBean(held.name, () -> {});
        }
      }
    }
  }
}
