package example.benchmarks.engines;

import java.util.List;

/**
 * One kind of work. Several suites have three helpers with four hooks each.
 *
 * @param subtests of each test, or 0
 * @param blockMillis how long a body blocks; such subtests run in parallel
 * @param scan whether the suites are found by their package, among 200 jars
 */
record Work(
    String title,
    int suites,
    int tests,
    int subtests,
    int blockMillis,
    boolean scan,
    List<Peer> peers) {
  static final int CAP = 64;

  boolean hasHelpers() {
    return suites > 1;
  }

  String tally(Peer peer) {
    long bodies = (long) suites * tests * Math.max(1, subtests);
    long hooks = hasHelpers() && peer != Peer.FLOOR ? 6L * suites * (tests + 1) : 0;
    return "tally " + bodies + " " + bodies + " " + hooks;
  }
}
