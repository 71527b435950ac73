package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.sandbox.SandboxSwitch;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.platform.engine.ConfigurationParameters;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.ActiveProfilesResolver;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Tells ahead of a run which classes may share a context. It runs no code of theirs, so classes
 * with one key may yet differ, as in their service fields.
 */
final class ContextKeys {
  private static final ClassValue<Object> KEYS =
      new ClassValue<>() {
        @Override
        protected Object computeValue(Class<?> type) {
          return read(type);
        }
      };

  private ContextKeys() {}

  /** Returns the class of a node, if that is in the sandbox. */
  static Optional<Class<?>> sandboxed(
      Optional<TestSource> source, ConfigurationParameters settings) {
    try {
      return source
          .filter(ClassSource.class::isInstance)
          .<Class<?>>map(its -> ((ClassSource) its).getJavaClass())
          .filter(any -> Versions.tooOld().isEmpty())
          .filter(
              type ->
                  SandboxCustomizers.isAnnotated(type)
                      || (SandboxSwitch.of(settings::get).covers(type)
                          && (TestContextAnnotationUtils.hasAnnotation(type, BootstrapWith.class)
                              || TestContextAnnotationUtils.hasAnnotation(
                                  type, ContextConfiguration.class))));
    } catch (RuntimeException | LinkageError itFailsWhenItRuns) {
      return Optional.empty();
    }
  }

  static Object of(Class<?> type) {
    return KEYS.get(type);
  }

  private static Object read(Class<?> type) {
    SandboxCustomizers.PLANNING.set(true);
    try {
      return withOwnCode(type).orElseGet(() -> Contexts.configurationOf(type));
    } catch (RuntimeException | LinkageError itFailsWhenItRuns) {
      return type;
    } finally {
      SandboxCustomizers.PLANNING.remove();
    }
  }

  /** Returns the class whose code Spring would run to read this one's configuration. */
  private static Optional<Object> withOwnCode(Class<?> type) {
    List<Class<?>> found = new ArrayList<>();
    ActiveProfiles profiles =
        TestContextAnnotationUtils.findMergedAnnotation(type, ActiveProfiles.class);
    if (profiles != null && profiles.resolver() != ActiveProfilesResolver.class) {
      found.add(profiles.resolver());
    }
    for (Class<?> at = type; at != null; at = at.getEnclosingClass()) {
      List<Field> fields = new ArrayList<>(List.of(at.getFields())); // those of interfaces too
      ReflectionUtils.doWithFields(at, fields::add);
      fields.stream()
          .filter(
              field ->
                  MergedAnnotations.from(field).stream()
                      .anyMatch(it -> it.getType().getSimpleName().equals("ServiceConnection")))
          .forEach(field -> found.add(field.getDeclaringClass()));
    }
    return found.stream().<Object>map(any -> any).findFirst();
  }
}
