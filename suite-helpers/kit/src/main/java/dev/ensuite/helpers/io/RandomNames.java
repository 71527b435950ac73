package dev.ensuite.helpers.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.WeakHashMap;

/**
 * A run's seed, and a sequence for each scope, so that a test gets the same names when it is rerun
 * alone.
 */
final class RandomNames {
  private static final String SEED = "ensuite.kit.seed";
  private static final Key<RandomNames> KEY = Key.named("random names");

  private final long seed;
  private final Map<TestScope, SplittableRandom> sequences = new WeakHashMap<>();

  private RandomNames(TestScope run) {
    String given = run.config(SEED).orElse("").strip();
    try {
      seed =
          given.isEmpty() ? new SplittableRandom().nextLong(1_000_000_000L) : Long.parseLong(given);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(
          "The setting " + SEED + " is '" + given + "'. It accepts a whole number.", e);
    }
  }

  static String next(TestScope t) {
    return t.shared(KEY, RandomNames::new).draw(t);
  }

  private synchronized String draw(TestScope t) {
    SplittableRandom random =
        sequences.computeIfAbsent(
            t,
            scope -> {
              scope.log("Random names come from -D%s=%d", SEED, seed);
              UUID mixed = UUID.nameUUIDFromBytes((seed + "/" + scope.path()).getBytes(UTF_8));
              return new SplittableRandom(mixed.getMostSignificantBits());
            });
    return new String(random.ints(12, 'a', 'z' + 1).toArray(), 0, 12);
  }
}
