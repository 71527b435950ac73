package dev.ensuite.internal.failure;

/** Tells whose code a stack shows. */
public final class Frames {
  private static final String COROUTINE = "invokeSuspend";

  private Frames() {}

  public static boolean isEngine(StackTraceElement frame) {
    String type = frame.getClassName();
    return type.startsWith("dev.ensuite.internal.") || type.equals("dev.ensuite.Context");
  }

  public static boolean isJdk(StackTraceElement frame) {
    String type = frame.getClassName();
    return type.startsWith("java.") || type.startsWith("jdk.") || type.startsWith("sun.");
  }

  /** Whether the method, or a lambda that was written in it, is on the stack. */
  public static boolean show(StackTraceElement[] frames, Class<?> type, String method) {
    String plain = method.replaceFirst("(?<=.)\\$.*", "");
    for (StackTraceElement frame : frames) {
      String name = frame.getMethodName();
      boolean own = frame.getClassName().equals(type.getName());
      // Kotlin names a lambda's method after the function, and a coroutine's class.
      if ((own
              && (name.equals(method)
                  || name.startsWith("lambda$" + method + "$")
                  || name.startsWith(plain + "$lambda")))
          || (name.equals(COROUTINE)
              && frame.getClassName().startsWith(type.getName() + "$" + plain + "$"))) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is the stack of a pool's thread, which serves others than the one who caused it. */
  public static boolean areOfPool(StackTraceElement[] frames) {
    for (StackTraceElement frame : frames) {
      String type = frame.getClassName();
      if (frame.getMethodName().equals(COROUTINE)
          || (frame.getMethodName().equals("runWorker")
              && (type.endsWith("ThreadPoolExecutor")
                  || type.endsWith("ForkJoinPool")
                  || type.startsWith("kotlinx.coroutines.")))) {
        return true;
      }
    }
    return false;
  }
}
