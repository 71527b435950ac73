package dev.ensuite.helpers.mariadb.internal.copies;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.mariadb.internal.log.ChangeLog;
import dev.ensuite.helpers.mariadb.internal.schema.Site;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.session.Vocabulary;
import dev.ensuite.helpers.mariadb.internal.sql.Batch;
import dev.ensuite.helpers.mariadb.internal.sql.Guard;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.mariadb.internal.sql.Waits;
import dev.ensuite.helpers.mariadb.internal.state.State;
import dev.ensuite.helpers.mariadb.internal.state.Tracker;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One copy, which is put in one state after another: all of a private server, or one database of a
 * running one. Safe on any thread.
 */
public final class Database {
  private static final int LOCK_TIMEOUT = 1205;

  // What a restore gets when an application writes to the same table at the same moment.
  private static final Set<Integer> RACES = Set.of(1062, 1213);

  @FunctionalInterface
  private interface Work {
    State on(Batch control) throws SQLException;
  }

  final Server server;
  final Sessions sessions;
  private final Site site;
  private final Supplier<Path> folder;

  // All guarded by this.
  private final Tracker tracker;
  private @Nullable Batch control;
  private @Nullable State blank;
  private @Nullable State migrated;
  private BinaryOperator<State> idBlocks = (now, wanted) -> wanted;

  /** The state that was read or written last, and whether nobody has had a lease since. */
  private @Nullable State last;

  private BooleanSupplier untouched = () -> false;

  Database(Server server, Options options, Vocabulary vocabulary, Supplier<Path> folder)
      throws SQLException {
    String name = server.createDatabase(options);
    this.server = server;
    this.folder = folder;
    this.sessions = new Sessions(server, name, vocabulary);
    this.site = new Site(name, sessions.shared.user(), server.isEmbedded(), server.isMariaDb());
    this.tracker = new Tracker(site, server.newLog(), folder);
    this.blank = server.isEmbedded() ? current() : null;
  }

  /** {@code idBlocks} takes the present state and the wanted one, and returns what to restore. */
  synchronized void join(State start, BinaryOperator<State> idBlocks) {
    this.migrated = start;
    this.idBlocks = idBlocks;
  }

  public synchronized State migrated() {
    return requireNonNull(migrated);
  }

  public boolean isOnMariaDb() {
    return site.mariaDb();
  }

  /** Gives it the content of a container's database, and lets the container's user in. */
  void copyDeclared(Server from, String declared, Optional<String> user) throws SQLException {
    boolean exists =
        !from.list(
                "SELECT schema_name FROM information_schema.schemata WHERE schema_name = "
                    + Sql.text(declared))
            .isEmpty();
    if (exists || site.wholeServer()) {
      Batch source = from.batch(exists ? declared : "");
      try {
        Site there =
            new Site(
                site.wholeServer() ? site.home() : declared,
                site.account(),
                site.wholeServer(),
                site.mariaDb());
        restore(new Tracker(there, ChangeLog.NONE, folder).read(source));
      } finally {
        source.connection().close();
      }
    }
    if (user.isPresent()) {
      server.rows("GRANT ALL ON " + Sql.name(site.home()) + ".* TO " + Sql.text(user.get()));
    }
    forget();
  }

  /** All steps share one guard, which knows what they call the database. */
  Guard newGuard(Options options) {
    return new Guard(site.home(), site.wholeServer(), options.database(), server::list);
  }

  void migrate(MigrationStep step, Guard guard) throws Exception {
    String owner = "its migration";
    Actions.all(
        List.of(
            () ->
                step.run(
                    lease(owner)
                        .source(sessions.shared.with("allowMultiQueries=true"), guard::around)),
            () -> sessions.end(owner)));
  }

  public Lease lease(Object owner) {
    return sessions.lease(owner);
  }

  /** Makes the next look read everything. */
  private synchronized void forget() {
    untouched = () -> false;
    tracker.distrustLog();
  }

  public synchronized State current() throws SQLException {
    return untouched.getAsBoolean() ? requireNonNull(last) : controlled(tracker::read);
  }

  synchronized Optional<String> changes(State since) throws SQLException {
    State now = current();
    return now.changesSince(idBlocks.apply(now, since));
  }

  public synchronized State restore(State wanted) throws SQLException {
    if (last == wanted && untouched.getAsBoolean() && idBlocks.apply(wanted, wanted) == wanted) {
      return wanted;
    }
    return Actions.despiteRaces(
        e -> RACES.contains(e.getErrorCode()),
        () -> controlled(batch -> tracker.restore(batch, wanted, idBlocks)));
  }

  /** Runs work on the control connection, which is replaced after any failure. */
  private State controlled(Work work) throws SQLException {
    if (sessions.takePastTheLog()) {
      forget();
    }
    untouched = () -> false;
    BooleanSupplier fromNow = sessions.untouchedFromNow();
    Batch batch = control == null ? server.batch(site.home()) : control;
    control = null;
    try {
      State state = work.on(batch);
      control = batch;
      last = state;
      untouched = fromNow;
      return state;
    } catch (SQLException | RuntimeException e) {
      batch.connection().close();
      if (e instanceof SQLException failure && failure.getErrorCode() == LOCK_TIMEOUT) {
        throw new SQLException(
            "An open transaction holds a lock in it. Commit or roll back on the connections of the"
                + " enclosing scopes before their tests or subtests start, also if they have only"
                + " read. "
                + Waits.LOCK.ranOut("The lock was not freed"),
            "HY000",
            LOCK_TIMEOUT,
            e);
      }
      throw e;
    }
  }

  /** Closes it, and leaves a private server as it was started. */
  synchronized void vacate() throws Exception {
    idBlocks = (now, wanted) -> wanted;
    restore(requireNonNull(blank));
    close();
    server.rows("DROP DATABASE " + Sql.name(site.home()));
    sessions.accounts.dropAll();
  }

  synchronized void close() throws Exception {
    Batch open = control;
    control = null;
    Actions.all(List.of(sessions::close, open == null ? () -> {} : open.connection()::close));
  }
}
