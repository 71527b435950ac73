package dev.ensuite.internal.hook;

import dev.ensuite.Context;
import dev.ensuite.internal.context.Bindings;
import java.lang.reflect.Field;
import java.lang.reflect.Method;

/** Goes between a {@link Context} and its bindings, which the public class hides from everyone. */
public final class Contexts {
  private static final Method OF;
  private static final Field BINDINGS;

  static {
    try {
      OF = Context.class.getDeclaredMethod("of", Bindings.class);
      BINDINGS = Context.class.getDeclaredField("bindings");
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Context has changed", e);
    }
    OF.setAccessible(true);
    BINDINGS.setAccessible(true);
  }

  private Contexts() {}

  public static Context of(Bindings bindings) {
    try {
      return bindings.view() instanceof Context known ? known : (Context) OF.invoke(null, bindings);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot make a context", e);
    }
  }

  static Bindings bindingsOf(Context context) {
    try {
      return (Bindings) BINDINGS.get(context);
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot read a context", e);
    }
  }
}
