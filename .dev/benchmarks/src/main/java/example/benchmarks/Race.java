package example.benchmarks;

import dev.ensuite.Action;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;

/** Ways to do the same thing, timed in alternating rounds. The first is Ensuite's. */
public final class Race {
  private final String title;
  private final Map<String, Callable<Double>> ways = new LinkedHashMap<>();

  Race(String title) {
    this.title = title;
  }

  /** A round is {@code times} runs in a row, and gives their mean. */
  Race add(String name, int times, Action once) {
    return addMeasured(
        name,
        () -> {
          long start = System.nanoTime();
          for (int i = 0; i < times; i++) {
            once.run();
          }
          return (System.nanoTime() - start) / 1e6 / times;
        });
  }

  Race addMeasured(String name, Callable<Double> millis) {
    ways.put(name, millis);
    return this;
  }

  /** Prints the median of the rounds, after one that warms up. */
  void run(int rounds) throws Exception {
    Map<String, List<Double>> times = new LinkedHashMap<>();
    for (int round = 0; round <= rounds; round++) {
      for (Map.Entry<String, Callable<Double>> way : ways.entrySet()) {
        times.computeIfAbsent(way.getKey(), name -> new ArrayList<>()).add(way.getValue().call());
      }
    }
    System.out.printf("%n| %s | ms | x Ensuite |%n|---|--:|--:|%n", title);
    double ours = median(times.values().iterator().next());
    times.forEach(
        (name, all) ->
            System.out.printf(
                Locale.ROOT, "| %s | %.2f | %.2f |%n", name, median(all), median(all) / ours));
  }

  public static double median(List<Double> withWarmUp) {
    List<Double> sorted = withWarmUp.stream().skip(1).sorted().toList();
    return sorted.get(sorted.size() / 2);
  }
}
