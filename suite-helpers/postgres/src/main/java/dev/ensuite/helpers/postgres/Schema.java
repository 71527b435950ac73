package dev.ensuite.helpers.postgres;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.postgres.internal.sql.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One shape of a database: its tables and sequences, and, if one could be made, a template database
 * of that shape.
 */
final class Schema {
  /**
   * A table or materialized view.
   *
   * @param reloadable false if writing its rows back could be inexact or slow, so that a change to
   *     it counts as a change of schema
   */
  record Table(String name, boolean reloadable, int columns) {}

  /**
   * A sequence.
   *
   * @param cached whether each session draws several values at once
   */
  record Sequence(String name, long step, boolean cached) {}

  /** Makes the template that could not be made when the schema was first seen. */
  @FunctionalInterface
  interface TemplateMaker {
    void make() throws SQLException;
  }

  /** A sequence's position. */
  record Position(long value, boolean called) {}

  /** A database that nobody connects to, and the state that it holds. */
  private record Template(String name, State state) {}

  // Triggers and rules that are enabled for replicas would fire during a reload.
  private static final String TABLES =
      """
      SELECT format('%I.%I', nspname, relname), relkind = 'r' AND pg_table_size(c.oid) < 64 * 1024 * 1024
        AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgenabled IN ('A', 'R'))
        AND NOT EXISTS (SELECT FROM pg_rewrite WHERE ev_class = c.oid AND ev_enabled IN ('A', 'R'))
        AND NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype <> 'f' AND NOT convalidated),
        relnatts
      FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
      WHERE relkind IN ('r', 'm') AND relispopulated AND relpersistence <> 't'
        AND (c.oid >= 16384 OR relname IN ('pg_largeobject', 'pg_largeobject_metadata'))
      ORDER BY c.oid
      """;
  private static final String SEQUENCES =
      """
      SELECT format('%I.%I', nspname, relname), seqincrement, seqcache > 1
      FROM pg_sequence JOIN pg_class c ON c.oid = seqrelid JOIN pg_namespace n ON n.oid = relnamespace
      WHERE relpersistence <> 't' ORDER BY c.oid
      """;
  private static final String SETTERS =
      """
      SELECT body FROM pg_proc p, coalesce(pg_get_function_sqlbody(p.oid), prosrc) body
      WHERE p.oid >= 16384 AND body ~* 'set_config|\\mset\\s+(session\\s+)?"?\\w+"?\\.'
      """;

  // A longer UNION would strain the parser's stack.
  private static final int PER_QUERY = 500;

  final Server server;
  final List<Table> tables;
  final List<Sequence> sequences;
  final boolean cachesSequences;
  final String hash;
  final long newestObject;

  private final List<String> markQueries;
  private final List<String> positionQueries;
  private volatile @Nullable Template template;
  private volatile @Nullable TemplateMaker maker;

  Schema(Server server, Connection connection) throws SQLException {
    this.server = server;
    tables =
        Sql.rows(
            connection,
            TABLES,
            row -> new Table(row.getString(1), row.getBoolean(2), row.getInt(3)));
    sequences =
        Sql.rows(
            connection,
            SEQUENCES,
            row -> new Sequence(row.getString(1), row.getLong(2), row.getBoolean(3)));
    cachesSequences = sequences.stream().anyMatch(Sequence::cached);
    Sql.rows(connection, SETTERS, row -> server.vocabulary.hear(row.getString(1)));
    hash = server.catalogs.hash(connection);
    newestObject = Catalogs.newestObject(connection);
    markQueries = unions(tables.size(), this::ages).stream().map(Mark::query).toList();
    positionQueries =
        unions(
            sequences.size(),
            i -> "SELECT " + i + ", last_value, is_called FROM " + sequences.get(i).name);
  }

  private static List<String> unions(int size, IntFunction<String> select) {
    List<String> queries = new ArrayList<>();
    for (int from = 0; from < size; from += PER_QUERY) {
      queries.add(
          IntStream.range(from, Math.min(size, from + PER_QUERY))
              .mapToObj(select)
              .collect(Collectors.joining(" UNION ALL ")));
    }
    return queries;
  }

  /** Whether an application takes blocks of ids from this table. */
  boolean givesBlocks(int table) {
    Table known = tables.get(table);
    return known.reloadable && known.columns <= 2 && server.vocabulary.isIdTable(known.name);
  }

  /** Whether a value may stand for a block of ids, which an application hands out itself. */
  boolean givesBlocks(Sequence sequence) {
    return sequence.step > 1 || server.vocabulary.isHiLo(sequence.name);
  }

  String ages(int table) {
    return "SELECT " + table + ", age(xmin) FROM ONLY " + tables.get(table).name;
  }

  Mark[] marks(Connection connection, long anchorAge) throws SQLException {
    Mark[] marks = new Mark[tables.size()];
    Arrays.fill(marks, Mark.EMPTY);
    for (String query : markQueries) {
      Sql.repeated(connection, query, row -> marks[row.getInt(1)] = Mark.read(row, anchorAge));
    }
    return marks;
  }

  /** Read from the sequences themselves: pg_sequences hides a setval(n, false). */
  List<Position> positions(Connection connection) throws SQLException {
    Position[] positions = new Position[sequences.size()];
    for (String query : positionQueries) {
      Sql.repeated(
          connection,
          query,
          row -> positions[row.getInt(1)] = new Position(row.getLong(2), row.getBoolean(3)));
    }
    return List.of(positions);
  }

  boolean hasTemplate() {
    return template != null;
  }

  void setTemplate(String name, State state) {
    template = new Template(name, state);
  }

  boolean hasMaker() {
    return maker != null;
  }

  void setMaker(TemplateMaker later) {
    maker = later;
  }

  /** Returns the template for a parallel scope's copy, after a last try to make it. */
  String templateForCopy() throws SQLException {
    TemplateMaker later = maker;
    if (template == null && later != null) {
      later.make();
    }
    return template("A parallel scope needs a copy of its parent's database");
  }

  void dropTemplate() throws SQLException {
    maker = null;
    Template dropped = template;
    template = null;
    if (dropped != null) {
      server.pool.forget(this);
      server.databases.drop(dropped.name);
    }
  }

  /** {@code need} starts the message that explains why there is none. */
  String template(String need) {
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

  State templateState() {
    return requireNonNull(template).state;
  }
}
