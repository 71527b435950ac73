package dev.ensuite.helpers.postgres.internal.copies;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.access.Lease;
import dev.ensuite.helpers.postgres.internal.state.Differences;
import dev.ensuite.helpers.postgres.internal.state.State;
import dev.ensuite.helpers.services.spi.Copies;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The databases of one running helper. */
public record DatabaseCopies(DatabasePool pool, State migrated) implements Copies<Database, State> {
  @Override
  public Database acquire(@Nullable State state) throws SQLException {
    Database database = pool.acquire(state == null ? migrated : state);
    database.setMigrated(migrated);
    return database;
  }

  @Override
  public void release(Database database, State start) throws Exception {
    pool.release(database, start);
  }

  @Override
  public State snapshot(Database database, TestScope owner) throws SQLException {
    return pool.snapshot(database, owner);
  }

  @Override
  public void restore(Database database, State state) throws SQLException {
    database.restore(state);
  }

  /** Each instance has made its own schema, and replacing that would end its connections. */
  @Override
  public void carry(Database database, State from, State to) throws SQLException {
    database.restore(from.schema() == to.schema() ? to.inSchemaOf(database.current()) : to);
  }

  @Override
  public Optional<String> changes(Database database, State since) throws SQLException {
    return database.changes(since);
  }

  @Override
  public State current(Database database) throws SQLException {
    return database.current();
  }

  @Override
  public List<String> describe(Database database, State since) throws SQLException {
    return Differences.describe(since, database.current());
  }

  @Override
  public Optional<String> command(Database database, TestScope t) throws SQLException {
    Lease.Entrance at = database.sessions.lease(t, false).address(true);
    return Optional.of(
        "psql postgresql://"
            + at.user()
            + ":"
            + at.password()
            + "@"
            + at.host()
            + ":"
            + at.port()
            + "/"
            + at.database());
  }

  @Override
  public BooleanSupplier watchWriters(Database database) {
    return database.sessions.callers.watchWriters();
  }

  @Override
  public Action watch(Database database, TestScope t) throws Exception {
    return database.sessions.watches.begin(t, database.cachesSequences());
  }

  @Override
  public void disconnect(Database database, TestScope t) throws Exception {
    database.sessions.end(t);
  }
}
