package dev.ensuite.helpers.postgres.internal.copies;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.server.ExistingServer;
import dev.ensuite.helpers.postgres.internal.server.Options;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.state.Schema;
import dev.ensuite.helpers.postgres.internal.state.State;
import dev.ensuite.helpers.services.spi.Actions;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The run's databases that no scope is using, clean and with their connections open. */
public final class DatabasePool {
  private static final int MAX_IDLE = 16;

  public final Server server;
  private final TestScope owner;
  private final Set<Database> all = ConcurrentHashMap.newKeySet();

  // Guarded by this; the most recently used comes first.
  private final Deque<Database> idle = new ArrayDeque<>();

  public DatabasePool(TestScope run, Server server) {
    this.server = server;
    this.owner = run;
    run.lasting().endIf(run, server.serverWide::leftOver);
    run.cleanup(() -> all.forEach(Database::disconnect));
  }

  public Database createEmpty(Options options) throws SQLException {
    Map<String, String> settings =
        server.isEmbedded() ? Map.of() : new ExistingServer(server).forDatabase(options.settings());
    String name = server.newName();
    server.databases.createEmpty(name, options.locale(), server.isEmbedded() && all.isEmpty());
    server.databases.configure(name, settings);
    return register(name);
  }

  /** Takes in a database that every migration has finished with, and returns its state. */
  public State admit(Database database, boolean untouched) throws SQLException {
    State state = untouched ? database.snapshotOfEmpty() : database.snapshot(null);
    keep(database);
    return state;
  }

  /** Takes in a database of a cluster from an earlier run, which is as its schema's template. */
  public void admit(String name, Schema schema) throws SQLException {
    Database database = register(name);
    database.adopt(schema);
    keep(database);
  }

  /** Whether the scope has an application on any database. */
  private boolean hasApplication(TestScope t) {
    return all.stream().anyMatch(database -> database.sessions.hasApplication(t));
  }

  public Database acquire(State state) throws SQLException {
    Database database = takeIdle(state.schema());
    boolean fresh = database == null;
    if (database == null) {
      database = copy(state.schema().templateForCopy());
    }
    try {
      if (fresh) {
        database.adopt(state.schema());
      }
      database.restore(state);
      return database;
    } catch (SQLException | RuntimeException e) {
      Database spoilt = database;
      Actions.after(e, () -> drop(spoilt));
      throw e;
    }
  }

  void release(Database database, State start) throws Exception {
    boolean clean = false;
    try {
      database.sessions.watches.dropSlots(List.of());
      clean = database.restoreInPlace(start);
    } finally {
      if (clean && start.schema().hasTemplate()) {
        keep(database);
      } else {
        drop(database);
      }
    }
  }

  /** A template that this has to make lasts as long as {@code owner}, and so do its idle copies. */
  public State snapshot(Database database, TestScope owner) throws SQLException {
    return database.snapshot(schema -> owner.cleanup(() -> forget(schema)));
  }

  /** Drops a schema's databases with a scope, if the server goes on after that. */
  public void endWith(TestScope scope, Schema schema) {
    if (owner == owner.lasting().servers() && scope != owner) {
      scope.cleanup(() -> forget(schema));
    }
  }

  private void forget(Schema schema) throws SQLException {
    if (!schema.dropTemplate()) {
      return;
    }
    for (Database database = takeIdle(schema); database != null; database = takeIdle(schema)) {
      drop(database);
    }
  }

  public Database copy(String template) throws SQLException {
    String name = server.newName();
    server.databases.copy(template, name);
    return register(name);
  }

  private Database register(String name) {
    Database database = new Database(server, name, this::hasApplication, this::endWith);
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

  public void drop(Database database) throws SQLException {
    all.remove(database);
    database.disconnect();
    server.databases.drop(database.name);
  }
}
