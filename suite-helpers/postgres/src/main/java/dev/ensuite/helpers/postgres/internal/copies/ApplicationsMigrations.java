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
    if (result == null) {
      TestScope owner = application.parent().orElseThrow();
      return Optional.of(
          () -> database.snapshotForCopies(owner).ifPresent(state -> results.put(key, state)));
    }
    database.restore(result);
    return Optional.empty();
  }
}
