package dev.ensuite.helpers.postgres.internal.setup;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.postgres.internal.sql.PostgresDialect;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code migrate}, before its files are read.
 *
 * @param location null for code
 * @param code null for a location
 */
public record Step(@Nullable String location, @Nullable MigrationStep code) {
  /** {@code config} looks up the run's configuration parameters. */
  static List<MigrationStep> plan(List<Step> steps, Function<String, Optional<String>> config) {
    return steps.stream()
        .map(
            step ->
                step.location == null
                    ? requireNonNull(step.code)
                    : MigrationStep.ofFiles(new PostgresDialect(), step.location, config))
        .toList();
  }
}
