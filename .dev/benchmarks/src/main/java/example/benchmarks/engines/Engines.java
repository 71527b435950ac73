package example.benchmarks.engines;

import example.benchmarks.Race;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Runs the engines in alternating rounds, and prints the medians. */
public final class Engines {
  private static final List<Peer> ALL =
      List.of(Peer.ENSUITE, Peer.FLOOR, Peer.JUPITER, Peer.TESTNG);
  private static final List<Peer> OURS = List.of(Peer.ENSUITE);
  private static final List<Peer> IDLE = List.of(Peer.BESIDE_JUPITER, Peer.JUPITER);
  private static final List<Work> ENGINES =
      List.of(
          new Work("one test", 1, 1, 0, 0, false, ALL),
          new Work("500 suites of 20 tests", 500, 20, 0, 0, false, ALL),
          new Work("100,000 subtests", 1, 1, 100_000, 0, false, ALL),
          new Work(
              "2,000 that block",
              1,
              1,
              2000,
              20,
              false,
              List.of(Peer.ENSUITE, Peer.JUPITER, Peer.TESTNG)),
          new Work("scan 20 suites", 20, 5, 0, 0, true, List.of(Peer.ENSUITE, Peer.JUPITER)),
          new Work("no suite, by class", 20, 5, 0, 0, false, IDLE),
          new Work("no suite, by scan", 20, 5, 0, 0, true, IDLE));
  private static final List<Work> SCALE =
      List.of(
          new Work("5,000 suites of 20 tests", 5000, 20, 0, 0, false, OURS),
          new Work("1,000,000 subtests", 1, 1, 1_000_000, 0, false, OURS),
          new Work("20,000 that block", 1, 1, 20_000, 20, false, OURS));

  private Engines() {}

  /** Takes {@code engines} or {@code scale}. The work is generated under {@code target}. */
  public static void main(String[] args) throws IOException, InterruptedException {
    boolean scale = args[0].equals("scale");
    System.out.printf(
        "| Work | Engine | s | peak MB | first's time ÷ this |%n|---|---|--:|--:|--:|%n");
    for (Work work : scale ? SCALE : ENGINES) {
      List<Contender> contenders = new ArrayList<>();
      for (Peer peer : work.peers()) {
        contenders.add(new Contender(work, peer, Path.of("target", "engines").toAbsolutePath()));
      }
      // Short runs are noisier, and cheaper to repeat.
      int rounds = scale ? 3 : work.suites() <= 20 && work.subtests() == 0 ? 21 : 7;
      for (int round = 0; round <= rounds; round++) {
        for (Contender contender : contenders) {
          contender.measure();
        }
      }
      for (Contender each : contenders) {
        System.out.printf(
            Locale.ROOT,
            "| %s | %s | %.2f | %.0f | %.2f |%n",
            work.title(),
            each.peer.label,
            Race.median(each.seconds),
            Race.median(each.megabytes),
            Race.median(contenders.get(0).seconds) / Race.median(each.seconds));
      }
    }
  }
}
