package dev.ensuite.helpers.spring.internal.hooks;

import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.ResourceLocksProvider;
import org.junit.jupiter.api.parallel.Resources;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A class that closes its context must not run beside those that share it. */
public final class DirtyingLocks implements ResourceLocksProvider {
  static boolean dirties(Class<?> type) {
    return TestContextAnnotationUtils.hasAnnotation(type, DirtiesContext.class)
        || Stream.of(ReflectionUtils.getAllDeclaredMethods(type))
            .anyMatch(method -> AnnotatedElementUtils.hasAnnotation(method, DirtiesContext.class));
  }

  private static boolean dirtiesOrNests(Class<?> type) {
    return dirties(type)
        || Stream.of(type.getDeclaredClasses())
            .filter(nested -> ClassUtils.isInnerClass(nested) && !type.isAssignableFrom(nested))
            .anyMatch(DirtyingLocks::dirtiesOrNests);
  }

  @Override
  public Set<Lock> provideForClass(Class<?> testClass) {
    return dirtiesOrNests(testClass) ? Set.of(new Lock(Resources.GLOBAL)) : Set.of();
  }
}
