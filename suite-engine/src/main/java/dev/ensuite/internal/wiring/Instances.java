package dev.ensuite.internal.wiring;

import dev.ensuite.Helper;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.suite.Access;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import org.opentest4j.TestAbortedException;

/** Creates suites and helpers through their constructors. */
public final class Instances {
  private Instances() {}

  public static Object suite(Class<?> type) {
    return create(
        type, "The suite " + type.getSimpleName(), "Give it a constructor without parameters.");
  }

  static Helper helper(HelperField field) {
    String what = "The helper " + typeName(field.type()) + " for the field " + field;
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

  private static Object create(Class<?> type, String what, String mend) {
    try {
      Constructor<?> constructor = type.getDeclaredConstructor();
      if (!constructor.trySetAccessible()) {
        throw Access.closed(type);
      }
      return constructor.newInstance();
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      if (cause instanceof TestAbortedException skip) {
        throw skip;
      }
      throw new Mistake(
          what
              + " cannot be created: its constructor or a field's initializer threw "
              + cause
              + ". Work that can fail belongs in a beforeSuite hook.",
          cause);
    } catch (ReflectiveOperationException e) {
      throw new Mistake(what + " cannot be created. " + mend, e);
    }
  }

  static String typeName(Class<?> type) {
    if (type.isSynthetic()) {
      return "lambda";
    }
    return type.isAnonymousClass()
        ? type.getName().substring(type.getName().lastIndexOf('.') + 1)
        : type.getSimpleName();
  }
}
