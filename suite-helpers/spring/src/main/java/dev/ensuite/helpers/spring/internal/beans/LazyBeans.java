package dev.ensuite.helpers.spring.internal.beans;

import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;

/**
 * The beans that {@code spring.main.lazy-initialization} puts off. What they write when they are
 * made would land in one test's state, so they are made before the first.
 */
final class LazyBeans implements BeanDefinitionRegistryPostProcessor {
  private final List<String> undecided = new ArrayList<>();

  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {}

  /** Comes before Boot's own, which makes each of these lazy. */
  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    for (String name : beans.getBeanDefinitionNames()) {
      if (beans.getBeanDefinition(name) instanceof AbstractBeanDefinition definition
          && definition.getLazyInit() == null
          && definition.isSingleton()
          && !definition.isAbstract()) {
        undecided.add(name);
      }
    }
  }

  void make(ConfigurableListableBeanFactory beans) {
    for (String name : undecided) {
      try {
        if (beans.containsBeanDefinition(name)
            && !beans.containsSingleton(name)
            && beans.getBeanDefinition(name).isLazyInit()) {
          beans.getBean(name);
        }
      } catch (BeansException e) {
        // It fails a test that asks for it, and no other, as it would without the sandbox.
      }
    }
  }
}
