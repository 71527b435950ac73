package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.postgres.internal.state.State;
import dev.ensuite.helpers.postgres.internal.wal.Wal;
import dev.ensuite.helpers.services.Snapshot;
import java.io.IOException;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.postgresql.PGConnection;

/** After any writes, a restored or copied database equals one that nobody wrote to. */
@TestSuite(parallel = true)
class ResetPropertyTest {
  private static final int ROUNDS = 40;

  private static final List<String> WRITES =
      List.of(
          "INSERT INTO parents (name) VALUES ('p#')",
          "UPDATE parents SET name = name || '#' WHERE id = # % 5",
          "DELETE FROM parents WHERE id = # % 5",
          "INSERT INTO children (parent, amount) SELECT min(id), # FROM parents",
          "UPDATE parents SET id = DEFAULT WHERE id = # % 5",
          "WITH h AS (INSERT INTO hens VALUES (#, #)) INSERT INTO eggs VALUES (#, #)",
          "UPDATE hens SET egg = egg",
          "INSERT INTO events VALUES (#, 'through the parent')",
          "INSERT INTO events_low VALUES (# % 100, 'direct')",
          "UPDATE events SET id = 999 - id",
          "DELETE FROM events_high",
          "INSERT INTO \"Odd \"\"schema\"\"?\".\"select;\" VALUES (E'tab\\t\\\\N\\n"
              + "#', '{1,NULL}', 1e-300 / 3, '{\"a\": #}', '\\x00ff', '1 mon -2 days')",
          "DELETE FROM \"Odd \"\"schema\"\"?\".\"select;\"",
          "INSERT INTO big (note) VALUES ('added')",
          "UPDATE big SET note = 'changed' WHERE id = #",
          "DELETE FROM big WHERE id = #; INSERT INTO big (note) VALUES ('a'), ('b')",
          "UPDATE big SET note = (SELECT string_agg(md5(n || '#'), '') FROM generate_series(1, 400)"
              + " n) WHERE id % 300 = # % 300",
          "DELETE FROM big WHERE id % 7 = # % 7",
          "DELETE FROM kinds; DELETE FROM no_columns",
          "VACUUM big",
          "INSERT INTO big VALUES (#, 'upsert') ON CONFLICT (id) DO UPDATE SET note = 'met'",
          "SET synchronous_commit = off; UPDATE big SET id = -id WHERE id = #",
          "INSERT INTO heir VALUES (#, 1)",
          "DELETE FROM ONLY ancestor",
          "INSERT INTO unlogged VALUES (#)",
          "TRUNCATE parents RESTART IDENTITY CASCADE",
          "SELECT nextval('cached')",
          "BEGIN; SAVEPOINT s; INSERT INTO big (note) VALUES ('in a savepoint'); COMMIT",
          "SELECT setval('cached', #, false)",
          "BEGIN; INSERT INTO parents (name) VALUES ('undone'); ROLLBACK",
          "ALTER SEQUENCE cached RESTART",
          "BEGIN; SAVEPOINT s; INSERT INTO unlogged VALUES (#); RELEASE s; COMMIT",
          "SET session_replication_role = replica; INSERT INTO children (parent, amount) VALUES"
              + " (-#, 1)",
          "SELECT lo_from_bytea(0, 'blob #')",
          "SELECT lo_put(77, 1, '#')",
          "SELECT lo_unlink(77)",
          "CREATE TEMP TABLE scratch AS SELECT #",
          "VACUUM FULL ANALYZE parents",
          "COPY");

  private static final List<String> SCHEMA_CHANGES =
      List.of(
          "CREATE TABLE made_# (id serial)",
          "ALTER TABLE children ADD extra_# int DEFAULT #",
          "DROP TABLE unlogged",
          "CREATE INDEX ON big (note)",
          "ALTER TABLE big SET (fillfactor = 50)",
          "COMMENT ON TABLE big IS '#'",
          "ALTER TABLE parents DISABLE TRIGGER audit",
          "REFRESH MATERIALIZED VIEW totals",
          "INSERT INTO always VALUES (#)",
          "ALTER TYPE mood ADD VALUE 'm#'",
          "ALTER SEQUENCE cached INCREMENT 3",
          "GRANT SELECT ON big TO PUBLIC",
          "CREATE OR REPLACE FUNCTION pg_catalog.pi() RETURNS float8 RETURN #",
          "COMMENT ON SCHEMA public IS '#'",
          "DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET work_mem = 1#00', current_database());"
              + " END $$");

  // Written apart from the product's own checks: by content, and through the standard views.
  private static final String DUMP =
      """
      SELECT c.oid::regclass || ' ' || query_to_xml(format(CASE relkind WHEN 'S' THEN 'SELECT last_value, is_called FROM %s t'
          ELSE 'SELECT ROW(t.*)::text FROM ONLY %s t ORDER BY 1' END, c.oid::regclass), true, true, '') || coalesce(relacl::text, '') || coalesce(obj_description(c.oid), '')
        FROM pg_class c WHERE relkind IN ('r', 'm', 'S') AND c.oid >= 16384 AND relpersistence <> 't'
      UNION ALL SELECT table_name || '.' || column_name FROM information_schema.columns WHERE table_schema = 'public'
      UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
      UNION ALL SELECT tgname || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
      UNION ALL SELECT sequencename || increment_by FROM pg_sequences
      UNION ALL SELECT oid || ' ' || lo_get(oid) FROM pg_largeobject_metadata
      UNION ALL SELECT setconfig::text FROM pg_db_role_setting s JOIN pg_database d ON d.oid = setdatabase WHERE datname = current_database()
      UNION ALL SELECT concat(enum_range(NULL::mood), pi(), obj_description(2200, 'pg_namespace'))
      ORDER BY 1
      """;

  final Postgres db = new Postgres().migrate("tricky");

  @Test
  void afterRandomWrites(TestGroup t) throws Exception {
    afterRandomWrites(t, db);
  }

  @Test
  void onAServerWhoseLogCannotBeRead(TestGroup t) throws Exception {
    Postgres scanned = t.use(new Postgres().setting("cluster_name", "scanned").migrate("tricky"));
    wal(scanned.snapshot(t)).giveUp();
    afterRandomWrites(t, scanned);
  }

  private static Wal wal(Snapshot snapshot) {
    return ((State) snapshot).schema().server.wal;
  }

  /** The scan is the oracle: it must find nothing that the log has not shown. */
  @Test
  void aScanAgreesWithTheLog(TestScope t) throws IOException {
    Postgres own = t.use(new Postgres().setting("cluster_name", "compared").migrate("tricky"));
    Random random = new Random(1);
    List<Snapshot> states = new ArrayList<>(List.of(own.snapshot(t)));
    for (int round = 0; round < 2 * ROUNDS; round++) {
      write(own, t, random, WRITES, new HashSet<>());
      if (random.nextBoolean()) {
        own.restore(t, states.get(random.nextInt(states.size())));
      }
      Snapshot byLog = own.snapshot(t);
      states.add(byLog);
      wal(byLog).forget();
      own.address(t); // or the database would be known as untouched
      assertThat(own.snapshot(t)).as("round " + round).isEqualTo(byLog);
      assertThat(own.snapshot(t)).as("round " + round).isEqualTo(byLog);
    }
  }

  private static void afterRandomWrites(TestGroup t, Postgres db) throws Exception {
    List<String> fresh = run(db.dataSource(t), DUMP);
    Set<String> worked = ConcurrentHashMap.newKeySet();
    for (int seed = 0; seed < ROUNDS; seed++) {
      Random random = new Random(seed * 7919L);
      List<String> pool =
          seed % 4 == 0 ? Stream.concat(WRITES.stream(), SCHEMA_CHANGES.stream()).toList() : WRITES;
      t.parallelGroup(
          "seed " + seed,
          g -> {
            assertThat(run(db.dataSource(g), DUMP)).isEqualTo(fresh);
            write(db, g, random, pool, worked);
            List<String> parent = run(db.dataSource(g), DUMP);
            g.run("in place", s -> write(db, s, random, pool, worked));
            assertThat(run(db.dataSource(g), DUMP)).isEqualTo(parent);
            g.parallel("copy", s -> assertThat(run(db.dataSource(s), DUMP)).isEqualTo(parent));
          });
    }
    t.join();
    assertThat(worked).containsAll(WRITES);
  }

  @Test
  void afterEachWriteAlone(TestGroup t) throws SQLException {
    List<String> fresh = run(db.dataSource(t), DUMP);
    String oid = "SELECT oid FROM pg_database WHERE datname = current_database()";
    for (String write : Stream.concat(WRITES.stream(), SCHEMA_CHANGES.stream()).toList()) {
      List<String> before = run(db.dataSource(t), oid);
      t.run(write, s -> execute(db.dataSource(s), write, 3));
      assertThat(run(db.dataSource(t), DUMP)).as(write).isEqualTo(fresh);
      assertThat(run(db.dataSource(t), oid).equals(before))
          .as("restored in place after " + write)
          .isEqualTo(WRITES.contains(write));
    }
  }

  private static void write(
      Postgres db, TestScope t, Random random, List<String> pool, Set<String> worked)
      throws IOException {
    for (int left = random.nextInt(12); left > 0; left--) {
      String write = pool.get(random.nextInt(pool.size()));
      try {
        execute(db.dataSource(t), write, 1 + random.nextInt(900));
        worked.add(write);
        t.log(write);
      } catch (SQLException refused) {
        t.log("%s: %s", write, refused.getMessage());
      }
    }
  }

  private static void execute(DataSource source, String write, int number)
      throws SQLException, IOException {
    try (Connection connection = source.getConnection()) {
      if (write.equals("COPY")) {
        connection
            .unwrap(PGConnection.class)
            .getCopyAPI()
            .copyIn("COPY events FROM STDIN", new StringReader(number + "\tcopied\n"));
      } else {
        run(connection, write.replace("#", Integer.toString(number)));
      }
    }
  }
}
