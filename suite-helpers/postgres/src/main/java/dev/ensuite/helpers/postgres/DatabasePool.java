package dev.ensuite.helpers.postgres;

import dev.ensuite.helpers.services.internal.Steps;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The run's databases that no scope is using, clean and with their connections open. */
final class DatabasePool {
  private static final int MAX_IDLE = 16;

  private final Server server;
  private final Set<Database> all = ConcurrentHashMap.newKeySet();

  // Guarded by this; the most recently used comes first.
  private final Deque<Database> idle = new ArrayDeque<>();

  DatabasePool(Server server) {
    this.server = server;
  }

  /** Only a database that every step has finished with becomes a template. */
  State migrate(List<MigrationStep> steps) throws Exception {
    Database database = create(Server.EMPTY);
    try {
      for (MigrationStep step : steps) {
        step.code().migrate(database.sessions.lease(step));
        database.sessions.end(step);
        database.sessions.closeAll();
      }
      State state = steps.isEmpty() ? database.snapshotOfEmpty() : database.snapshot(null);
      keep(database);
      return state;
    } catch (Exception | Error e) {
      Steps.after(e, () -> drop(database));
      throw e;
    }
  }

  Database acquire(State state) throws SQLException {
    Database database = takeIdle(state.schema());
    boolean fresh = database == null;
    if (database == null) {
      database =
          create(state.schema().template("A parallel scope needs a copy of its parent's database"));
    }
    try {
      if (fresh) {
        database.adopt(state.schema());
      }
      database.restore(state);
      return database;
    } catch (SQLException | RuntimeException e) {
      Database spoilt = database;
      Steps.after(e, () -> drop(spoilt));
      throw e;
    }
  }

  void release(Database database, State start) throws Exception {
    boolean clean = false;
    try {
      clean = database.restoreInPlace(start);
    } finally {
      if (clean && start.schema().hasTemplate()) {
        keep(database);
      } else {
        drop(database);
      }
    }
  }

  /** Drops the idle databases of a schema that nobody will ask for again. */
  void forget(Schema schema) throws SQLException {
    for (Database database = takeIdle(schema); database != null; database = takeIdle(schema)) {
      drop(database);
    }
  }

  void disconnectAll() {
    all.forEach(Database::disconnect);
  }

  private Database create(String template) throws SQLException {
    String name = server.newName();
    server.copy(template, name);
    Database database = new Database(server, name);
    all.add(database);
    return database;
  }

  private synchronized @Nullable Database takeIdle(Schema schema) {
    Database found =
        idle.stream().filter(database -> database.has(schema)).findFirst().orElse(null);
    idle.remove(found);
    return found;
  }

  private void keep(Database database) throws SQLException {
    Database surplus;
    synchronized (this) {
      idle.push(database);
      surplus = idle.size() > MAX_IDLE ? idle.removeLast() : null;
    }
    if (surplus != null) {
      drop(surplus);
    }
  }

  private void drop(Database database) throws SQLException {
    all.remove(database);
    database.disconnect();
    server.drop(database.name);
  }
}
