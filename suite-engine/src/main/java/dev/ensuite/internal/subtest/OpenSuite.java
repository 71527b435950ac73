package dev.ensuite.internal.subtest;

import dev.ensuite.internal.schedule.Claim;
import dev.ensuite.internal.suite.BroughtHelpers;
import dev.ensuite.internal.suite.Options;
import org.jspecify.annotations.Nullable;

/**
 * What a suite's tests need of it, once its set-up is over.
 *
 * @param instance null if it was never created
 * @param fieldHelpers how many of the active helpers, from the first on, are fields. The rest came
 *     through {@code use}.
 */
public record OpenSuite(
    Options options,
    Claim claim,
    @Nullable Object instance,
    int fieldHelpers,
    @Nullable String whyNoTests,
    FieldGuard guard) {
  boolean hasSteps() {
    return instance != null && BroughtHelpers.asksForSteps(instance.getClass());
  }
}
