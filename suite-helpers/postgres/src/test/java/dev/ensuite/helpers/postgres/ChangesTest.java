package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.add;
import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Body;
import dev.ensuite.CapturedOutput;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Changes;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

class ChangesTest {
  private static final Migration PARTS =
      source ->
          run(
              source,
              "CREATE SCHEMA s; CREATE TABLE s.parts (id int PRIMARY KEY, note text) PARTITION BY"
                  + " RANGE (id); CREATE TABLE s.low PARTITION OF s.parts FOR VALUES FROM (0) TO"
                  + " (9); CREATE TABLE s.high PARTITION OF s.parts DEFAULT; INSERT INTO s.parts"
                  + " VALUES (1, 'a'), (10, 'b'), (11, 'c'); CREATE TABLE keyless AS SELECT 1 n"
                  + " FROM generate_series(1, 3)");

  final Postgres db = new Postgres().migrate(Db.ITEMS).migrate(PARTS);

  @Test
  void byTableWithOldAndNewValues(TestScope t) throws SQLException {
    assertThat(db.changes(t).tables()).isEmpty();
    String odd = "a \"b\", (c) \\ \n é";
    add(db.dataSource(t), odd);
    add(db.dataSource(t), "");
    run(
        db.dataSource(t),
        "UPDATE s.parts SET note = NULL WHERE id = 1; DELETE FROM s.parts WHERE id = 10; UPDATE"
            + " s.parts SET note = note; UPDATE keyless SET n = CASE WHEN ctid = '(0,1)' THEN 2"
            + " ELSE n END");
    run(db.dataSource(t).getConnection(), "BEGIN; DELETE FROM items");

    Changes changes = db.changes(t);

    assertThat(changes.tables()).containsExactly("items", "keyless", "s.parts");
    assertThat(changes.inserted("items"))
        .containsExactly(Map.of("id", "2", "name", odd), Map.of("id", "3", "name", ""));
    assertThat(changes.deleted("s.parts")).containsExactly(Map.of("id", "10", "note", "b"));
    assertThat(changes.updated("s.parts"))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.before()).containsEntry("note", "a");
              assertThat(row.after()).containsEntry("note", null);
            });
    assertThat(changes.toString())
        .contains(
            "keyless: 1 inserted, 0 updated, 1 deleted", "~ id=\"1\", note=\"a\" -> null", "\\n é");
    assertThatThrownBy(() -> changes.inserted("itmes")).hasMessageContaining("no table 'itmes'");
  }

  @Test
  void eachScopeHasItsOwn(TestGroup t) throws SQLException {
    add(db.dataSource(t), "group");
    Body<TestScope> body =
        s -> {
          add(db.dataSource(s), s.name());
          assertThat(db.changes(s).inserted("items"))
              .extracting(row -> row.get("name"))
              .containsExactly(s.name());
        };
    t.run("serial", body);
    t.step("step", body);
    t.parallel("parallel", body);
    t.join();
    assertThat(db.changes(t).inserted("items"))
        .extracting(row -> row.get("name"))
        .containsExactly("group", "step");
  }

  @Test
  void acrossAChangeOfSchema(TestScope t) throws SQLException {
    run(db.dataSource(t), "CREATE TABLE made AS SELECT 7 n; DROP TABLE keyless");
    assertThat(db.changes(t).tables()).containsExactly("keyless", "made");
    assertThat(db.changes(t).inserted("made")).containsExactly(Map.of("n", "7"));
  }

  static class Fails {
    final Postgres db = new Postgres().migrate(Db.ITEMS).migrate(PARTS);

    @Test
    void fails(TestScope t) throws SQLException {
      run(
          db.dataSource(t),
          "INSERT INTO items (name) SELECT '<b>' || repeat('x', 999) FROM generate_series(1, 50);"
              + " INSERT INTO keyless SELECT generate_series(1, 30000)");
      t.error("wrong");
    }

    @Test
    void passes(TestScope t) throws SQLException {
      add(db.dataSource(t), "unseen");
    }
  }

  @Test
  void aFailureShowsThemInShort(TestScope t) throws IOException {
    Map<String, String> settings = new HashMap<>(Db.sameServer(t));
    settings.putAll(Map.of("ensuite.verbose", "true", "ensuite.report", t.tempDir().toString()));
    CapturedOutput output = t.captureOutput();

    Ensuite.run(settings, Fails.class);

    String report = Files.readString(t.tempDir().resolve("index.html"));
    assertThat(List.of(output.out(), report))
        .allSatisfy(
            text ->
                assertThat(text)
                    .contains(
                        "Changed in the database",
                        "items: 50 inserted",
                        "and 45 more",
                        "keyless: 30000 rows written")
                    .doesNotContain("unseen", "x".repeat(100)));
    assertThat(report).doesNotContain("<b>x");
  }
}
