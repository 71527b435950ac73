package dev.ensuite.internal.wiring;

import dev.ensuite.Helper;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.suite.Access;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;

/** Creates suites and helpers through their constructors. */
public final class Instances {
  private Instances() {}

  public static Object suite(Class<?> type) {
    return create(
        type, "The suite " + type.getSimpleName(), "Give it a constructor without parameters.");
  }

  static Helper helper(HelperField field) {
    String what = "The helper " + HelperField.typeName(field.type()) + " for the field " + field;
    if (Modifier.isAbstract(field.type().getModifiers())) {
      throw new Mistake(
          what + " cannot be created, as the type is abstract. Give the field a value.");
    }
    return (Helper)
        create(
            field.type(),
            what,
            "Give the field a value, or make the class top-level or static with a constructor"
                + " without parameters.");
  }

  static Helper brought(Class<? extends Helper> type) {
    return (Helper)
        create(
            type,
            "The helper " + type.getSimpleName(),
            "Give it a constructor without parameters.");
  }

  private static Object create(Class<?> type, String what, String mend) {
    try {
      Constructor<?> constructor = type.getDeclaredConstructor();
      if (!constructor.trySetAccessible()) {
        throw Access.closed(type);
      }
      return constructor.newInstance();
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      if (Failures.isSkip(cause)) {
        throw Failures.asAborted(cause);
      }
      throw new Mistake(
          what
              + " cannot be created: its constructor or a field's initializer threw "
              + Untrusted.text(cause)
              + ". Work that can fail belongs in a beforeSuite hook.",
          cause);
    } catch (ReflectiveOperationException e) {
      throw new Mistake(what + " cannot be created. " + mend, e);
    }
  }
}
