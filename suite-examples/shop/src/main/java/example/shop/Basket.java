package example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.helpers.expect.Invariant;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;

/** What a customer means to buy. It is held for half an hour after the last change. */
public final class Basket {
  private static final Duration HELD = Duration.ofMinutes(30);

  private final Clock clock;
  private final Map<String, Integer> lines = new TreeMap<>();
  private Instant changed;

  public Basket(Clock clock) {
    this.clock = clock;
    this.changed = clock.instant();
  }

  public void add(String sku, int count) {
    lines.compute(
        sku,
        (key, old) -> {
          int sum = count + (old == null ? 0 : old);
          return sum > 0 ? sum : null;
        });
    changed = clock.instant();
    assert Invariant.holds(() -> assertThat(lines.values()).allMatch(n -> n > 0));
  }

  public Map<String, Integer> lines() {
    return Map.copyOf(lines);
  }

  public boolean isHeld() {
    return clock.instant().isBefore(changed.plus(HELD));
  }

  public void print(OutputStream out) throws IOException {
    for (Map.Entry<String, Integer> line : lines.entrySet()) {
      out.write((line.getValue() + " " + line.getKey() + "\n").getBytes(UTF_8));
    }
  }
}
