package example.benchmarks.engines;

/** An engine, with the jars that it needs and no others. */
enum Peer {
  ENSUITE("Ensuite", "suite-engine|classgraph|junit-platform|opentest4j"),
  FLOOR("floor", "junit-platform|opentest4j"),
  JUPITER("Jupiter", "junit-jupiter|junit-platform|opentest4j"),
  TESTNG("TestNG", "testng|jcommander|slf4j-api|slf4j-nop"),
  BESIDE_JUPITER(
      "Jupiter, with Ensuite idle",
      "suite-engine|classgraph|junit-jupiter|junit-platform|opentest4j");

  final String label;
  final String jars;

  Peer(String label, String jars) {
    this.label = label;
    this.jars = jars;
  }
}
