package dev.ensuite.internal.suite;

import dev.ensuite.internal.config.Mistake;

/** The advice for a class that the module system keeps from the engine. */
public final class Access {
  private Access() {}

  public static Mistake closed(Class<?> type) {
    return new Mistake(
        "Ensuite cannot reach into "
            + type.getName()
            + ". Add 'opens "
            + type.getPackageName()
            + ";' to the module-info.java of "
            + type.getModule().getName()
            + ".");
  }
}
