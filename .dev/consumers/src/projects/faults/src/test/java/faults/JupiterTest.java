package faults;

class JupiterTest {
  @org.junit.jupiter.api.Test
  void jupiter() {}
}
