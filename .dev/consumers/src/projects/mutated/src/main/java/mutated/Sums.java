package mutated;

final class Sums {
  private Sums() {}

  static int add(int a, int b) {
    return a + b;
  }

  static int subtract(int a, int b) {
    return a - b;
  }

  static int multiply(int a, int b) {
    return a * b;
  }

  static int divide(int a, int b) {
    return a / b;
  }

  static int unchecked(int a, int b) {
    return a % b;
  }
}
