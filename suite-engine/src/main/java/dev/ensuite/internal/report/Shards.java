package dev.ensuite.internal.report;

import dev.ensuite.internal.config.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which suites are in a shard. The answer depends on a suite's name and the timings alone, never on
 * which other classes a tool has passed, so every JVM of every shard agrees.
 */
public final class Shards {
  private static final Map<Settings.Shard, Shards> KNOWN = new ConcurrentHashMap<>();
  private static final int MAX_EXCHANGES = 200;

  private record Timed(String suite, long micros) {}

  private static final class Bin {
    final List<Timed> suites = new ArrayList<>();
    long load;

    void add(Timed suite) {
      suites.add(suite);
      load += suite.micros;
    }

    void give(Timed suite, Bin other) {
      if (suites.remove(suite)) {
        load -= suite.micros;
        other.add(suite);
      }
    }
  }

  private final Settings.Shard shard;
  private final Map<String, Integer> placed = new HashMap<>();
  private final List<String> problems = new ArrayList<>();

  private Shards(Settings.Shard shard) {
    this.shard = shard;
    if (shard.timings() != null) {
      Map<String, Long> times = new TreeMap<>();
      for (ReportFile file : new ReportFolder(shard.timings()).suites(problems)) {
        file.attempts()
            .forEach(
                attempt -> times.merge(file.suite(), attempt.scopes().get(0).end() + 1, Math::max));
      }
      balance(times);
    }
  }

  /** Returns whether the suite runs under these settings, as every suite does without a shard. */
  public static boolean runs(Settings settings, Class<?> suite) {
    return settings.shard == null || of(settings.shard).includes(suite.getName());
  }

  /** The timings are read once in a JVM, since tools discover class by class. */
  public static Shards of(Settings.Shard shard) {
    return KNOWN.computeIfAbsent(shard, Shards::new);
  }

  /**
   * Returns why the timings cannot be used. To go on without them could leave suites in no shard.
   */
  public @Nullable String mistake() {
    return problems.isEmpty()
        ? null
        : "The setting ensuite.timings cannot be used, so the shards may not agree. "
            + String.join(" ", problems)
            + " Give each shard the same folder, which may be empty.";
  }

  public boolean includes(String suite) {
    int byName = (int) Long.remainderUnsigned(mix(suite.hashCode()), shard.count());
    return !problems.isEmpty() || placed.getOrDefault(suite, byName) == shard.index() - 1;
  }

  // Spelled out, since shards may run on different JDKs.
  private static long mix(long hash) {
    long mixed = hash * 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xd6e8feb86659fd93L;
    return mixed ^ (mixed >>> 32);
  }

  /** Longest first into the lightest shard, and then exchanges that lighten the heaviest. */
  private void balance(Map<String, Long> times) {
    List<Bin> bins = Stream.generate(Bin::new).limit(shard.count()).toList();
    Comparator<Bin> byLoad = Comparator.comparingLong(bin -> bin.load);
    times.entrySet().stream()
        .map(entry -> new Timed(entry.getKey(), entry.getValue()))
        .sorted(Comparator.comparingLong(Timed::micros).reversed())
        .forEachOrdered(suite -> Collections.min(bins, byLoad).add(suite));
    long mean = bins.stream().mapToLong(bin -> bin.load).sum() / bins.size();
    for (int i = 0; i < MAX_EXCHANGES; i++) {
      Bin heaviest = Collections.max(bins, byLoad);
      if (heaviest.load <= mean + mean / 100
          || !lighten(heaviest, bins.stream().sorted(byLoad).toList())) {
        break;
      }
    }
    for (int i = 0; i < bins.size(); i++) {
      for (Timed suite : bins.get(i).suites) {
        placed.put(suite.suite, i);
      }
    }
  }

  private static boolean lighten(Bin heaviest, List<Bin> lightestFirst) {
    for (Bin other : lightestFirst) {
      List<Timed> offers = new ArrayList<>(other.suites);
      offers.add(new Timed("", 0));
      for (Timed given : heaviest.suites) {
        for (Timed taken : offers) {
          long moved = given.micros - taken.micros;
          if (moved > 0 && other.load + moved < heaviest.load) {
            heaviest.give(given, other);
            other.give(taken, heaviest);
            return true;
          }
        }
      }
    }
    return false;
  }
}
