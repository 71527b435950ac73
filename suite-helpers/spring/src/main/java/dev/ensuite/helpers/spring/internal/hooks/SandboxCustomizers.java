package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.sandbox.SandboxService;
import dev.ensuite.helpers.spring.Peer;
import dev.ensuite.helpers.spring.Sandbox;
import dev.ensuite.helpers.spring.Sandboxed;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.beans.Installation;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.util.ClassUtils;

/** Makes a sandbox's services part of a class's configuration. Found by spring.factories. */
public final class SandboxCustomizers implements ContextCustomizerFactory {
  private static final Map<List<Class<?>>, Map<Field, SandboxService>> SERVICES =
      new ConcurrentHashMap<>();

  /** The classes come outermost first. Those that enclose the last as it is declared count too. */
  static Map<Field, SandboxService> servicesOf(List<Class<?>> classes) {
    return SERVICES.computeIfAbsent(
        classes,
        key -> {
          List<Class<?>> all = new ArrayList<>(key);
          for (Class<?> at = key.get(key.size() - 1);
              ClassUtils.isInnerClass(at);
              at = at.getEnclosingClass()) {
            all.add(0, at.getEnclosingClass());
          }
          return SandboxService.in(
              all,
              field ->
                  field.isAnnotationPresent(Peer.class)
                      ? field.getAnnotation(Peer.class).value()
                      : null,
              Sandboxed.class);
        });
  }

  static List<SandboxService> servicesIn(MergedContextConfiguration configuration) {
    return configuration.getContextCustomizers().stream()
        .flatMap(each -> each instanceof Customizer ours ? ours.services.stream() : Stream.empty())
        .toList();
  }

  @Override
  public @Nullable ContextCustomizer createContextCustomizer(
      Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
    List<Class<?>> classes =
        Node.CURRENT.get() instanceof JupiterNode node && node.type == testClass
            ? node.sandboxedClasses()
            : TestContextAnnotationUtils.hasAnnotation(testClass, Sandbox.class)
                ? List.of(testClass)
                : List.of();
    return classes.isEmpty()
        ? null
        : new Customizer(new LinkedHashSet<>(servicesOf(classes).values()));
  }

  private record Customizer(Set<SandboxService> services) implements ContextCustomizer {
    @Override
    public void customizeContext(
        ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
      Application application = Application.STARTING.get();
      if (application == null) {
        throw new IllegalStateException(
            "This context is starting outside a lane, and would reach the servers that it names."
                + " @Sandbox works in Jupiter classes and in Ensuite suites, and goes before any"
                + " annotation whose condition loads the context.");
      }
      Installation.into(context, application);
    }
  }
}
