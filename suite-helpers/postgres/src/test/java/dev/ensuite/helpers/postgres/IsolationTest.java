package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.add;
import static dev.ensuite.helpers.postgres.Db.items;
import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.services.Snapshot;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;

@TestSuite(parallel = true)
class IsolationTest implements BeforeSuite {
  final Postgres db = new Postgres().migrate(Db.ITEMS);

  @Override
  public Context beforeSuite(Context ctx, TestScope t) throws SQLException {
    add(db.dataSource(t), "suite");
    return ctx;
  }

  @Test
  void everyScopeStartsFromItsParentAndOnlyAStepLeavesItsChanges(TestGroup t) throws SQLException {
    add(db.dataSource(t), "test");
    t.run("serial", s -> add(db.dataSource(s), "gone"));
    t.step("step", s -> add(db.dataSource(s), "step"));
    for (String name : List.of("a", "b", "c")) {
      t.parallelGroup(
          name,
          g -> {
            add(db.dataSource(g), name);
            g.run("serial", s -> run(db.dataSource(s), "TRUNCATE items RESTART IDENTITY"));
            g.parallelGroup(
                "asks for nothing",
                idle ->
                    idle.parallel(
                        "leaf",
                        s -> {
                          add(db.dataSource(s), "leaf");
                          assertThat(items(db.dataSource(s)))
                              .containsExactly(
                                  "1 seed", "2 suite", "3 test", "4 step", "5 " + name, "6 leaf");
                        }));
          });
    }
    t.join();
    assertThat(items(db.dataSource(t))).containsExactly("1 seed", "2 suite", "3 test", "4 step");
  }

  @Test
  void aFirstRequestMayComeFromASerialChild(TestGroup t) throws SQLException {
    t.group("outer", g -> g.run("inner", s -> add(db.dataSource(s), "gone")));
    assertThat(items(db.dataSource(t))).containsExactly("1 seed", "2 suite");
  }

  @Test
  void snapshotRestoreAndReset(TestScope t) throws SQLException {
    DataSource source = db.dataSource(t);
    add(source, "saved");
    Snapshot saved = db.snapshot(t);
    run(source, "DROP TABLE items");
    db.restore(t, saved);
    assertThat(items(source)).containsExactly("1 seed", "2 suite", "3 saved");
    db.reset(t);
    assertThat(items(source)).containsExactly("1 seed");
    db.restore(t, saved);
    assertThat(items(source)).hasSize(3);
  }

  @Test
  void aParentIsCopiedWithoutDisturbingItsOpenTransaction(TestGroup t) throws SQLException {
    Connection open = db.dataSource(t).getConnection();
    open.setAutoCommit(false);
    run(open, "INSERT INTO items VALUES (50, 'uncommitted')");
    t.parallel("copy", s -> assertThat(items(db.dataSource(s))).hasSize(2));
    t.run("in place", s -> add(db.dataSource(s), "gone"));
    t.join();
    open.commit();
    assertThat(items(db.dataSource(t))).containsExactly("1 seed", "2 suite", "50 uncommitted");
  }

  @Test
  void aParentsSchemaChangesAreCopied(TestGroup t) throws SQLException {
    run(db.dataSource(t), "ALTER TABLE items ADD price int DEFAULT 7");
    t.run("serial", s -> run(db.dataSource(s), "ALTER TABLE items DROP price"));
    t.parallel(
        "parallel",
        s ->
            assertThat(run(db.dataSource(s), "SELECT sum(price) FROM items"))
                .containsExactly("14"));
    t.join();
    assertThat(run(db.dataSource(t), "SELECT sum(price) FROM items")).containsExactly("14");
  }

  @Test
  void fiveHundredParallelSubtestsNeedFewDatabases(TestGroup t) {
    Set<String> databases = ConcurrentHashMap.newKeySet();
    for (int i = 0; i < 500; i++) {
      t.parallel(
          "case " + i,
          s -> {
            add(db.dataSource(s), s.name());
            assertThat(items(db.dataSource(s)))
                .containsExactly("1 seed", "2 suite", "3 " + s.name());
            databases.addAll(run(db.dataSource(s).getConnection(), "SELECT current_database()"));
          });
    }
    t.join();
    assertThat(databases).hasSizeLessThan(100);
  }
}
