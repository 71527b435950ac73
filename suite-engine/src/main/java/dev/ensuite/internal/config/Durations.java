package dev.ensuite.internal.config;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Reads and writes durations such as {@code 250ms}. */
public final class Durations {
  public static final String ACCEPTED =
      "a whole number above 0 and ms, s, m or h, as in 250ms, 5s or 2m";

  // Keeps sums of nanoseconds far from overflow.
  private static final Duration LONGEST = Duration.ofDays(3650);

  private Durations() {}

  /** Returns null if the text is not a duration. */
  public static @Nullable Duration parse(String text) {
    String trimmed = text.strip();
    int digits = 0;
    while (digits < trimmed.length()
        && trimmed.charAt(digits) >= '0'
        && trimmed.charAt(digits) <= '9') {
      digits++;
    }
    if (digits == 0 || digits > 12) {
      return null;
    }
    long amount = Long.parseLong(trimmed.substring(0, digits));
    Duration duration =
        switch (trimmed.substring(digits).strip()) {
          case "ms" -> Duration.ofMillis(amount);
          case "s" -> Duration.ofSeconds(amount);
          case "m" -> Duration.ofMinutes(amount);
          case "h" -> Duration.ofHours(amount);
          default -> Duration.ZERO;
        };
    if (duration.isZero()) {
      return null;
    }
    return duration.compareTo(LONGEST) > 0 ? LONGEST : duration;
  }

  public static String format(Duration duration) {
    long millis = duration.toMillis();
    if (millis > 0 && millis % 60_000 == 0) {
      return millis / 60_000 + "m";
    }
    return millis > 0 && millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
  }
}
