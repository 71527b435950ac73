package dev.ensuite.helpers.time;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.stream.IntStream;

class ClocksTest {
  static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
  static final ZoneId PARIS = ZoneId.of("Europe/Paris");

  @Test
  void aTickingClockGivesEachReadingOnceInAnyZone() {
    Clock clock = Clocks.ticking(START);
    assertThat(clock.instant()).isEqualTo(START);
    assertThat(clock.withZone(PARIS).millis()).isEqualTo(START.toEpochMilli() + 1000);
    assertThat(
            IntStream.range(0, 5000).parallel().mapToObj(i -> clock.instant()).distinct().count())
        .isEqualTo(5000);
    assertThat(clock.instant()).isEqualTo(START.plusSeconds(5002));
  }

  @Test
  void theOthersStandRunOrAreMoved() throws Exception {
    Clock running = Clocks.running(START);
    ManualClock manual = Clocks.manual(START);
    Clock zoned = manual.withZone(PARIS);
    Thread.sleep(5);
    manual.advance(Duration.ofHours(1));
    assertThat(running.instant()).isBetween(START.plusMillis(5), START.plusSeconds(600));
    assertThat(LocalTime.now(zoned)).isEqualTo("02:00");
    assertThat(Clocks.fixed(START).instant()).isEqualTo(START);
  }
}
