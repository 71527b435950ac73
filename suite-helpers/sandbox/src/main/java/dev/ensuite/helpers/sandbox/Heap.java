package dev.ensuite.helpers.sandbox;

/** Whether there is room for one more instance of an application. */
final class Heap {
  private static final double FULL = 0.7;

  private Heap() {}

  static boolean isFull() {
    if (looksFull()) {
      System.gc(); // most of it is garbage, as a rule
    }
    return looksFull();
  }

  private static boolean looksFull() {
    Runtime jvm = Runtime.getRuntime();
    return jvm.totalMemory() - jvm.freeMemory() > FULL * jvm.maxMemory();
  }
}
