package dev.ensuite.helpers.services.spi;

import dev.ensuite.Factory;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.migration.Fingerprints;
import dev.ensuite.helpers.services.internal.migration.Plan;
import dev.ensuite.helpers.services.internal.migration.Recipe;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.sql.DataSource;

/**
 * One call of a database helper's {@code migrate}. It knows the folders of Flyway, Liquibase and
 * other tools, and has Flyway and Liquibase run their own. Immutable.
 */
public final class MigrationStep {
  /** Code that prepares a database. */
  @FunctionalInterface
  public interface Code {
    /** Works on the new database. */
    void run(DataSource source) throws Exception;
  }

  private static final Key<Map<List<Object>, Key<Object>>> RESULTS =
      Key.named("migrated databases");

  private final Recipe recipe;
  private final boolean readsFiles;

  private MigrationStep(Recipe recipe, boolean readsFiles) {
    this.recipe = recipe;
    this.readsFiles = readsFiles;
  }

  /** Returns a step that runs code. {@code label} names it in messages. */
  public static MigrationStep ofCode(Object identity, String label, Code code) {
    return new MigrationStep(new Recipe(identity, label, code::run, null), false);
  }

  /**
   * Reads the folders or the file at a location, on the class path or on disk.
   *
   * @param config looks up the run's settings, as {@code t::config} does
   * @throws IllegalArgumentException if the files cannot be found, or cannot be run as they are
   */
  public static MigrationStep ofFiles(
      SqlDialect dialect, String location, Function<String, Optional<String>> config) {
    return new MigrationStep(Plan.of(dialect, location, config), true);
  }

  /**
   * Returns a hash that is the same in any run in which the location gives the same database, apart
   * from the run's settings. Returns nothing if the files do not tell, as with Java migrations.
   */
  public static Optional<String> fingerprint(SqlDialect dialect, String location)
      throws IOException {
    return Fingerprints.of(dialect, location);
  }

  /**
   * Returns steps to try on a new database after one has failed, if there is another way: a folder
   * that Flyway refuses may still run as plain SQL. The step that differs warns when it has run.
   *
   * @param failed the index of the step that threw
   */
  public static Optional<List<MigrationStep>> otherWay(
      List<MigrationStep> steps, int failed, Exception failure) {
    // Code that calls Flyway may stumble over the history that Flyway has kept of an earlier step.
    boolean flyways = failure.getClass().getName().startsWith("org.flywaydb.");
    int at = failed;
    while (at > 0 && steps.get(at).recipe.otherwise() == null && flyways) {
      at--;
    }
    Recipe other = steps.get(at).recipe.otherwise();
    if (other == null) {
      return Optional.empty();
    }
    Recipe.Work warning =
        source -> {
          other.code().run(source);
          Messages.warn(other.label() + ", after this failure: " + failure.getMessage());
        };
    List<MigrationStep> others = new ArrayList<>(steps);
    others.set(
        at,
        new MigrationStep(
            new Recipe(other.identity(), other.label(), warning, other.otherwise()), true));
    return Optional.of(others);
  }

  /**
   * Migrates once in a run, and remembers a failure.
   *
   * @param start equal for databases that are the same before the steps, and of one helper's types
   */
  @SuppressWarnings("unchecked") // an equal start has an equal kind of result
  public static <V> V once(
      TestScope t, Object start, List<MigrationStep> steps, Factory<V> migration) {
    String name = steps.stream().map(MigrationStep::label).collect(Collectors.joining(", "));
    String label = steps.isEmpty() ? "database" : "database migrated by " + name;
    Key<Object> key =
        t.shared(RESULTS, run -> new ConcurrentHashMap<>())
            .computeIfAbsent(
                List.of(start, steps.stream().map(MigrationStep::identity).toList()),
                any -> Key.named(label));
    return t.shared(
        (Key<V>) key,
        steps.isEmpty()
            ? migration
            : run -> Actions.reported(run, "migration", name, () -> migration.create(run)));
  }

  /** Returns a value that is equal for steps that give the same database. */
  public Object identity() {
    return recipe.identity();
  }

  /** Returns its name for messages. */
  public String label() {
    return recipe.label();
  }

  /**
   * Returns whether it runs files, whose statements may have been written for some other server.
   */
  public boolean readsFiles() {
    return readsFiles;
  }

  /** Migrates the database behind the source. */
  public void run(DataSource source) throws Exception {
    if (readsFiles) {
      recipe.code().run(source);
      return;
    }
    try (Progress progress = new Progress("running the migration " + label())) {
      progress.at(() -> "your code has not returned yet");
      recipe.code().run(source);
    }
  }
}
