package dev.ensuite.internal.failure;

/** Tells whose code a stack shows. */
public final class Frames {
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
    for (StackTraceElement frame : frames) {
      String name = frame.getMethodName();
      if (frame.getClassName().equals(type.getName())
          && (name.equals(method) || name.startsWith("lambda$" + method + "$"))) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is the stack of a pool's thread, which serves others than the one who caused it. */
  public static boolean areOfPool(StackTraceElement[] frames) {
    for (StackTraceElement frame : frames) {
      String type = frame.getClassName();
      if (frame.getMethodName().equals("runWorker")
          && (type.endsWith("ThreadPoolExecutor") || type.endsWith("ForkJoinPool"))) {
        return true;
      }
    }
    return false;
  }
}
