package dev.ensuite.helpers.expect;

import dev.ensuite.TestScope;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.mockito.Captor;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.mockito.MockitoAnnotations;
import org.mockito.Spy;

/** Fills the fields that have Mockito's annotations, for one test. */
final class MockFields {
  private MockFields() {}

  /** Returns the mocks and spies. A nested Jupiter class has its outer classes' fields too. */
  static List<Object> fill(TestScope t, Object suite) throws ReflectiveOperationException {
    List<Object> mocks = new ArrayList<>();
    List<Field> annotated = new ArrayList<>();
    for (Field field : fields(suite.getClass())) {
      if (field.isSynthetic() && field.getName().startsWith("this$") && field.get(suite) != null) {
        mocks.addAll(fill(t, field.get(suite)));
      } else if (Stream.of(Mock.class, Spy.class, Captor.class, InjectMocks.class)
          .anyMatch(field::isAnnotationPresent)) {
        annotated.add(field);
      }
    }
    if (annotated.isEmpty()) {
      return mocks;
    }
    boolean shared = isShared(t, suite, annotated.get(0));
    for (Field field : annotated) {
      Object before = field.get(suite);
      t.cleanup(() -> field.set(suite, before));
    }
    if (shared) {
      renew(suite, annotated);
    }
    t.manage(MockitoAnnotations.openMocks(suite));
    for (Field field : annotated) {
      mocks.add(field.get(suite));
    }
    return mocks;
  }

  /** Returns whether other tests use the instance too. They must not do so at the same time. */
  private static boolean isShared(TestScope t, Object suite, Field example) {
    boolean parallel = false;
    boolean shared = false;
    for (TestScope at = t; at.parent().isPresent(); at = at.parent().get()) {
      parallel |= at.isParallel();
      if (at.parent().get().suite().orElse(null) == suite) {
        shared = true;
        if (parallel) {
          throw new IllegalStateException(
              t
                  + " runs in parallel, but the field "
                  + example.getName()
                  + " has one of Mockito's annotations, and all tests share one instance of "
                  + suite.getClass().getSimpleName()
                  + ". Run the test serially, or make its mocks with Mocks.mock(t, type).");
        }
      }
    }
    return shared;
  }

  /**
   * A spy shares all that its original points to, so a field with an initializer takes its value
   * from a spare instance. Where that value points at the spare's other fields, it is given ours.
   */
  private static void renew(Object suite, List<Field> annotated)
      throws ReflectiveOperationException {
    Object spare = null;
    for (Field field : annotated) {
      if (field.get(suite) == null) {
        continue;
      }
      spare = spare == null ? spareOf(suite, field) : spare;
      Object fresh = field.get(spare);
      if (fresh != null) {
        for (Field inner : fields(fresh.getClass())) {
          repoint(fresh, inner, spare, suite, annotated);
        }
        field.set(suite, fresh);
      }
    }
  }

  private static void repoint(
      Object fresh, Field inner, Object spare, Object suite, List<Field> annotated)
      throws IllegalAccessException {
    Object value = inner.get(fresh);
    if (value == null || inner.getType().isPrimitive() || isFrozen(fresh.getClass())) {
      return;
    }
    for (Field other : fields(suite.getClass())) {
      if (!annotated.contains(other) && other.get(spare) == value) {
        inner.set(fresh, other.get(suite));
      }
    }
  }

  private static boolean isFrozen(Class<?> type) {
    return type.isRecord() || type.isHidden();
  }

  private static Object spareOf(Object suite, Field initialized)
      throws ReflectiveOperationException {
    try {
      Constructor<?> constructor = suite.getClass().getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(
          "The field "
              + initialized.getName()
              + " has a value that each test needs anew, and its class has no constructor without"
              + " parameters. Leave the field null, so that Mockito makes the value.",
          e);
    }
  }

  /** The instance fields that can be read. */
  private static List<Field> fields(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> at = type; at != null; at = at.getSuperclass()) {
      for (Field field : at.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
          fields.add(field);
        }
      }
    }
    return fields;
  }
}
