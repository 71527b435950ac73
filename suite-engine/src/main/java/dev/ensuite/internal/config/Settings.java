package dev.ensuite.internal.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The {@code ensuite.} configuration parameters, checked. A bad one is a mistake of every suite.
 */
public final class Settings {
  public static final String RUN = "ensuite.run";
  public static final String VERBOSE = "ensuite.verbose";
  public static final String SHUFFLE = "ensuite.shuffle";

  public static final String UNCAUGHT = "ensuite.uncaught";
  public static final int MAX_RETRIES = 100;

  public static final String SHARD = "ensuite.shard";
  private static final String REPORT = "ensuite.report";
  private static final String TIMINGS = "ensuite.timings";
  private static final String PARALLELISM = "ensuite.parallelism";
  private static final String PARALLEL_SUITES = "ensuite.parallel-suites";
  private static final String TIMEOUT = "ensuite.timeout";
  private static final String FAILFAST = "ensuite.failfast";
  private static final String RETRIES = "ensuite.retries";
  private static final String REPEAT = "ensuite.repeat";
  private static final String PAUSE = "ensuite.pause";
  private static final Set<String> ENGINE_KEYS =
      Set.of(
          PARALLELISM,
          PARALLEL_SUITES,
          RUN,
          TIMEOUT,
          SHUFFLE,
          FAILFAST,
          VERBOSE,
          REPORT,
          SHARD,
          TIMINGS,
          RETRIES,
          REPEAT,
          PAUSE,
          UNCAUGHT);

  /** What a POM calls our version. Maven hands on to the tests what {@code -D} gives it. */
  private static final String POM_PROPERTY = "ensuite.version";

  private static final int MAX_PARALLELISM = 4096;
  private static final int MAX_REPEAT = 1_000_000;
  private static final int MAX_SHARDS = 10_000;

  private static final boolean UNDER_PIT =
      System.getProperty("sun.java.command", "").startsWith("org.pitest.");

  private final Function<String, Optional<String>> source;
  private final List<String> mistakes = new ArrayList<>();

  public final int parallelism;
  public final boolean parallelSuites;
  public final boolean failFast;
  public final boolean verbose;
  public final boolean uncaughtFails;
  public final boolean pause;
  public final int retries;
  public final int repeat;

  /** Null if timeouts are off. */
  public final @Nullable Duration timeout;

  /** Null unless shuffling is on, and empty if the run is to pick the seed. */
  private final @Nullable OptionalLong shuffle;

  /** The levels of {@code ensuite.run}; empty to run everything. */
  public final List<NamePattern> run;

  /** The report's folder, or null for no report. */
  public final @Nullable Path report;

  /** Null to run every suite, which is also what a bad value does, so that each one names it. */
  public final @Nullable Shard shard;

  /** One share of the suites, counting from 1, and the report that balances them, if any. */
  public record Shard(int index, int count, @Nullable Path timings) {}

  public Settings(Function<String, Optional<String>> source, Set<String> visibleKeys) {
    this.source = source;
    parallelism = readParallelism();
    retries = readNumber(RETRIES, 0, 0, MAX_RETRIES);
    repeat = readNumber(REPEAT, 1, 1, MAX_REPEAT);
    uncaughtFails = readChoice(UNCAUGHT, "warn", "fail");
    pause = readChoice(PAUSE, "off", "failed");
    parallelSuites = readFlag(PARALLEL_SUITES);
    failFast = readFlag(FAILFAST);
    verbose = readFlag(VERBOSE);
    timeout = readTimeout();
    shuffle = readShuffle();
    run = readRun();
    report = readFolder(REPORT);
    shard = readShard();
    for (String key : visibleKeys) {
      if (key.startsWith("ensuite.") && !ENGINE_KEYS.contains(key) && !key.equals(POM_PROPERTY)) {
        HelperKeys.check(key, ENGINE_KEYS).ifPresent(mistakes::add);
      }
    }
  }

  /** Takes the engine's settings from {@code given} alone, and other keys from the fallback too. */
  public static Settings of(
      Map<String, String> given, Function<String, Optional<String>> fallback) {
    Map<String, String> copy = Map.copyOf(given);
    return new Settings(
        key ->
            copy.containsKey(key) || ENGINE_KEYS.contains(key)
                ? Optional.ofNullable(copy.get(key))
                : fallback.apply(key),
        copy.keySet());
  }

  public Optional<String> get(String key) {
    return source.apply(key);
  }

  /** Returns null unless shuffling is on. */
  public @Nullable Long shuffleSeed(long unlessGiven) {
    return shuffle == null ? null : shuffle.orElse(unlessGiven);
  }

  public List<String> mistakes() {
    return Collections.unmodifiableList(mistakes);
  }

  // Blank counts as unset, because Maven passes an empty property for an unused placeholder.
  private String read(String key, String otherwise) {
    String value = source.apply(key).orElse("");
    return value.isBlank() ? otherwise : value.strip().toLowerCase(Locale.ROOT);
  }

  private void refuse(String key, String accepted) {
    mistakes.add(
        "The setting " + key + " is '" + get(key).orElse("") + "'. It accepts " + accepted + ".");
  }

  /** PIT tells which test covers a line by the time at which the line runs, so none may overlap. */
  private int readParallelism() {
    int standard = Math.max(4, Runtime.getRuntime().availableProcessors());
    int given = readNumber(PARALLELISM, standard, 1, MAX_PARALLELISM);
    return UNDER_PIT ? 1 : given;
  }

  private int readNumber(String key, int standard, int least, int most) {
    Long value = number(read(key, Integer.toString(standard)));
    if (value == null || value < least || value > most) {
      refuse(key, "a whole number from " + least + " to " + most);
      return standard;
    }
    return value.intValue();
  }

  private boolean readFlag(String key) {
    String value = read(key, "false");
    if (!value.equals("true") && !value.equals("false")) {
      refuse(key, "true or false");
    }
    return value.equals("true");
  }

  /** Returns whether the value is the {@code other}. */
  private boolean readChoice(String key, String standard, String other) {
    String value = read(key, standard);
    if (!value.equals(standard) && !value.equals(other)) {
      refuse(key, standard + " or " + other);
    }
    return value.equals(other);
  }

  private @Nullable Duration readTimeout() {
    String value = read(TIMEOUT, "10m");
    Duration parsed = Durations.parse(value);
    if (parsed == null && !value.equals("off")) {
      refuse(TIMEOUT, "off, or " + Durations.ACCEPTED);
    }
    return parsed;
  }

  private @Nullable OptionalLong readShuffle() {
    String value = read(SHUFFLE, "off");
    if (value.equals("off")) {
      return null;
    }
    if (value.equals("on") || value.equals("true")) { // a bare -Densuite.shuffle gives "true"
      return OptionalLong.empty();
    }
    Long seed = number(value);
    if (seed == null) {
      refuse(SHUFFLE, "off, on, or a whole number as the seed");
    }
    return seed == null ? null : OptionalLong.of(seed);
  }

  private List<NamePattern> readRun() {
    String value = get(RUN).orElse("");
    try {
      return value.isBlank() ? List.of() : NamePattern.parsePath(value);
    } catch (IllegalArgumentException e) {
      refuse(
          RUN,
          "Suite/method/subtest, where * matches within a level and \\ escapes, but "
              + e.getMessage());
      return List.of();
    }
  }

  private @Nullable Path readFolder(String key) {
    String value = read(key, "off");
    if (value.equals("off") || value.equals("false")) {
      return null;
    }
    try {
      if (!value.equals("true")) {
        return Path.of(get(key).orElseThrow().strip()).toAbsolutePath().normalize();
      }
    } catch (InvalidPathException e) {
      // Refused below.
    }
    refuse(key, "off, or a folder");
    return null;
  }

  private @Nullable Shard readShard() {
    String value = read(SHARD, "off");
    if (value.equals("off")) {
      return null;
    }
    String[] parts = value.split("/", -1);
    Long index = number(parts[0].strip());
    Long count = parts.length == 2 ? number(parts[1].strip()) : null;
    if (index == null || count == null || index < 1 || index > count || count > MAX_SHARDS) {
      refuse(
          SHARD, "off, or a share such as 2/8, counting from 1 and out of at most " + MAX_SHARDS);
      return null;
    }
    Path timings = readFolder(TIMINGS);
    if (timings != null && timings.equals(report)) {
      refuse(
          TIMINGS,
          "an earlier report's folder, but not that of "
              + REPORT
              + ": shards would disagree as it changes. Copy it first");
      return null;
    }
    return new Shard(index.intValue(), count.intValue(), timings);
  }

  private static @Nullable Long number(String text) {
    try {
      return Long.valueOf(text);
    } catch (NumberFormatException e) {
      return null;
    }
  }
}
