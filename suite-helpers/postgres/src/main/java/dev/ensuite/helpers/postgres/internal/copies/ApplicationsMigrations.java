package dev.ensuite.helpers.postgres.internal.copies;

import dev.ensuite.Action;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.state.State;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** What applications have made of their databases by running their own migrations. */
public final class ApplicationsMigrations {
  private static final Key<Map<List<Object>, State>> RESULTS =
      Key.named("PostgreSQL databases that applications have migrated");

  private static final int MANY_TABLES = 50;

  private ApplicationsMigrations() {}

  public static Optional<Action> copyIfMigrated(
      TestScope application, Database database, Object migrations) throws SQLException {
    State now = database.current();
    // Each lane has a copy of its own of a container's database, and all are alike while empty.
    boolean isEmpty = now.tables().isEmpty() && now.sequences().isEmpty();
    List<Object> key = List.of(database.server, isEmpty ? now.schema().hash : now, migrations);
    Map<List<Object>, State> results =
        application.shared(RESULTS, run -> new ConcurrentHashMap<>());
    State result = results.get(key);
    TestScope owner = application.parent().orElseThrow();
    if (result == null) {
      Action afterMigrations = database.server.serverWide.beforeMigrations(owner);
      return Optional.of(
          () -> {
            afterMigrations.run();
            State state = database.snapshotForCopies(owner).orElse(null);
            if (state != null) {
              results.put(key, state);
              prepareNext(owner, state);
            }
          });
    }
    database.restore(result, true);
    prepareNext(owner, result);
    return Optional.empty();
  }

  /** A copy of hundreds of tables takes a third as long as a context's start. */
  @SuppressWarnings("FutureReturnValueIgnored") // the scope awaits it
  private static void prepareNext(TestScope owner, State state) {
    if (state.tables().size() >= MANY_TABLES) {
      owner.async(
          () -> {
            try {
              state.schema().makeSpare();
            } catch (SQLException e) {
              // Whoever needs a copy makes one then, and gets this failure.
            }
          });
    }
  }
}
