package dev.ensuite.helpers.postgres.internal.state;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.postgres.internal.rows.Table;
import dev.ensuite.helpers.postgres.internal.server.Catalogs;
import dev.ensuite.helpers.postgres.internal.server.Databases;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * One shape of a database: its tables and sequences, and, if one could be made, a template database
 * of that shape.
 */
public final class Schema {
  /**
   * A sequence.
   *
   * @param cached whether each session draws several values at once
   */
  record Sequence(long oid, String name, long step, boolean cached, boolean logged) {}

  /** Makes the template that could not be made when the schema was first seen. */
  @FunctionalInterface
  public interface TemplateMaker {
    void make() throws SQLException;
  }

  /** A sequence's position. */
  public record Position(long value, boolean called) {}

  /** A database that nobody connects to, and what it holds. */
  private record Template(String name, Tracker.Image image) {}

  private static final String SEQUENCES =
      """
      SELECT c.oid, format('%I.%I', nspname, relname), seqincrement, seqcache > 1, relpersistence = 'p'
      FROM pg_sequence JOIN pg_class c ON c.oid = seqrelid JOIN pg_namespace n ON n.oid = relnamespace
      WHERE relpersistence <> 't' ORDER BY c.oid
      """;
  private static final String SETTERS =
      """
      SELECT body FROM pg_proc p, coalesce(pg_get_function_sqlbody(p.oid), prosrc) body
      WHERE p.oid >= 16384 AND body ~* 'set_config|\\mset\\s+(session\\s+)?"?\\w+"?\\.'
      """;

  public final Server server;
  public final List<Table> tables;
  public final List<Sequence> sequences;
  public final boolean cachesSequences;
  public final boolean hasUnlogged;
  public final String hash;
  public final long newestObject;

  private final AtomicBoolean skipsChecks = new AtomicBoolean();
  private volatile @Nullable Template template;
  private volatile @Nullable TemplateMaker maker;

  /** A copy of the template that nobody has used. Its lock is held while one is made. */
  private final Deque<String> spare = new ArrayDeque<>();

  public Schema(Server server, Connection connection) throws SQLException {
    this(server, connection, Table.all(connection), server.catalogs.hash(connection));
  }

  public Schema(Server server, Connection connection, List<Table> tables, String hash)
      throws SQLException {
    this.server = server;
    this.tables = tables;
    this.hash = hash;
    sequences =
        Sql.rows(
            connection,
            SEQUENCES,
            row ->
                new Sequence(
                    row.getLong(1),
                    row.getString(2),
                    row.getLong(3),
                    row.getBoolean(4),
                    row.getBoolean(5)));
    cachesSequences = sequences.stream().anyMatch(Sequence::cached);
    hasUnlogged =
        !tables.stream().allMatch(Table::logged) || !sequences.stream().allMatch(Sequence::logged);
    Sql.rows(connection, SETTERS, row -> server.vocabulary.hear(row.getString(1)));
    newestObject = Catalogs.newestObject(connection);
  }

  /** Whether an application takes blocks of ids from this table. */
  boolean givesBlocks(int table) {
    Table known = tables.get(table);
    return known.reloadable()
        && known.columns().size() <= 2
        && server.vocabulary.isIdTable(known.name());
  }

  /** Whether a value may stand for a block of ids, which an application hands out itself. */
  boolean givesBlocks(Sequence sequence) {
    return sequence.step > 1 || server.vocabulary.isHiLo(sequence.name);
  }

  /**
   * From now on its rows are written past their CHECK constraints. Returns false if they are
   * already.
   */
  public boolean skipChecks() {
    return !skipsChecks.getAndSet(true);
  }

  boolean skipsChecks() {
    return skipsChecks.get();
  }

  public boolean hasTemplate() {
    return template != null;
  }

  public void setTemplate(String name, Tracker.Image image) {
    template = new Template(name, image);
  }

  public boolean hasMaker() {
    return maker != null;
  }

  public void setMaker(TemplateMaker later) {
    maker = later;
  }

  /** Returns the template for a parallel scope's copy, after a last try to make it. */
  public String templateForCopy() throws SQLException {
    TemplateMaker later = maker;
    if (template == null && later != null) {
      later.make();
    }
    return template("A parallel scope needs a copy of its parent's database");
  }

  /** Makes the next copy ahead of time, unless there is one. */
  public void makeSpare() throws SQLException {
    synchronized (spare) {
      Template made = template;
      if (made != null && spare.isEmpty()) {
        String name = server.newName();
        server.databases.copyInBackground(made.name, name);
        spare.add(name);
      }
    }
  }

  /** Gives the spare copy this name. Returns false if there is none. */
  public boolean takeSpare(String name) throws SQLException {
    synchronized (spare) {
      boolean any = !spare.isEmpty();
      if (any) {
        server.run("ALTER DATABASE " + spare.remove() + " RENAME TO " + name);
      }
      return any;
    }
  }

  /** Returns whether there was one. */
  public boolean dropTemplate() throws SQLException {
    maker = null;
    Template dropped = template;
    synchronized (spare) {
      template = null;
      if (!spare.isEmpty()) {
        server.databases.drop(spare.remove());
      }
    }
    if (dropped != null && !dropped.name.equals(Databases.EMPTY)) {
      server.databases.drop(dropped.name);
    }
    return dropped != null;
  }

  /** {@code need} starts the message that explains why there is none. */
  public String template(String need) {
    Template made = template;
    if (made == null) {
      throw new IllegalStateException(
          need
              + ". There is none: the schema was changed after the migrations, and it could not be"
              + " copied while "
              + (server.isEmbedded()
                  ? "a transaction that had written was"
                  : "connections to it were")
              + " open. End those in the scope that changed the schema before its tests or subtests"
              + " start, or make the change in migrate(...).");
    }
    return made.name;
  }

  public Tracker.Image templateImage() {
    return requireNonNull(template).image;
  }
}
