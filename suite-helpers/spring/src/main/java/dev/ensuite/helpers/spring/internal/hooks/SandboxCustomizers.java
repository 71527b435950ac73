package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.spring.Sandbox;
import dev.ensuite.helpers.spring.internal.Member;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;

/**
 * Makes a sandbox's services part of the key of Spring's context cache. Found by spring.factories.
 */
public final class SandboxCustomizers implements ContextCustomizerFactory {
  @Override
  public @Nullable ContextCustomizer createContextCustomizer(
      Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
    return TestContextAnnotationUtils.hasAnnotation(testClass, Sandbox.class)
        ? new Customizer(new LinkedHashSet<>(ServiceFields.of(testClass).values()))
        : null;
  }

  private record Customizer(Set<Member> members) implements ContextCustomizer {
    @Override
    public void customizeContext(
        ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
      new Installation(context, configuration, Driver.current().run())
          .install(List.copyOf(members));
    }
  }
}
