package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.sandbox.SandboxService;
import dev.ensuite.helpers.sandbox.SandboxSwitch;
import dev.ensuite.helpers.services.spi.Messages;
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
  private static final ClassValue<Map<List<Class<?>>, Map<Field, SandboxService>>> SERVICES =
      new ClassValue<>() {
        @Override
        protected Map<List<Class<?>>, Map<Field, SandboxService>> computeValue(Class<?> last) {
          return new ConcurrentHashMap<>();
        }
      };

  /** Whether this thread is only looking at which classes have the same context. */
  static final ThreadLocal<Boolean> PLANNING = ThreadLocal.withInitial(() -> false);

  /** The classes come outermost first. Those that enclose the last as it is declared count too. */
  static Map<Field, SandboxService> servicesOf(List<Class<?>> classes) {
    return SERVICES
        .get(classes.get(classes.size() - 1))
        .computeIfAbsent(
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
    if (PLANNING.get()) {
      return null;
    }
    Node node = Node.CURRENT.get();
    JupiterNode own =
        node != null && node.type == testClass && node instanceof JupiterNode jupiters
            ? jupiters
            : null;
    List<Class<?>> classes =
        own != null
            ? own.sandboxedClasses()
            : isAnnotated(testClass) ? List.of(testClass) : List.of();
    if (classes.isEmpty()) {
      if (own == null && SwitchListener.covers(testClass)) {
        missed(testClass);
      }
      return null;
    }
    Set<SandboxService> services = new LinkedHashSet<>(servicesOf(classes).values());
    boolean all = own != null && own.isAmongAll();
    boolean infers = all || services.stream().noneMatch(service -> service.peer().isEmpty());
    services.removeIf(service -> all && service.isInferable());
    return new Customizer(services, infers);
  }

  static boolean isAnnotated(Class<?> type) {
    return TestContextAnnotationUtils.hasAnnotation(type, Sandbox.class);
  }

  /** The user counts on a sandbox that this class is not in. */
  private static void missed(Class<?> type) {
    Versions.require();
    if (Stream.of(type.getAnnotations())
            .anyMatch(each -> each.annotationType().getName().equals("org.junit.runner.RunWith"))
        || !JupiterNode.hasConfiguration(type)) {
      Messages.warn(
          type.getName()
              + " is outside the sandbox, which takes only Jupiter classes, and a nested one only"
              + " if it has a Spring configuration.");
    } else {
      throw new IllegalStateException(
          SandboxSwitch.SETTING
              + "=all has not reached "
              + type.getName()
              + ". Do not set junit.jupiter.extensions.autodetection in the build's own parameters,"
              + " or give the class @Sandbox, or name it in "
              + SandboxSwitch.SETTING
              + ".except.");
    }
  }

  static boolean infers(MergedContextConfiguration configuration) {
    return configuration.getContextCustomizers().stream()
        .anyMatch(each -> each instanceof Customizer ours && ours.infers);
  }

  private record Customizer(Set<SandboxService> services, boolean infers)
      implements ContextCustomizer {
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
      Installation.into(context, application, infers);
    }
  }
}
