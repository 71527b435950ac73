package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.RunStats;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.postgres.internal.install.Cluster;
import dev.ensuite.helpers.postgres.internal.install.EmbeddedServer;
import dev.ensuite.helpers.postgres.internal.server.Options;
import dev.ensuite.helpers.postgres.internal.setup.CachedMigrations;
import dev.ensuite.helpers.postgres.internal.setup.MigratedCluster;
import dev.ensuite.helpers.postgres.internal.sql.PostgresDialect;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.MigrationStep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Each inner run stands for a run from the IDE. A random seed row shows whether it migrated. */
@TestSuite(parallel = true)
class CacheTest {
  private static final String SCRIPT =
      "CREATE ROLE clerk; CREATE UNLOGGED TABLE stamp AS SELECT random() AS value; GRANT SELECT ON"
          + " stamp TO clerk; -- ";

  private static final Map<String, String> STAMPS = new ConcurrentHashMap<>();

  static class Reads {
    @Test
    void reads(TestGroup t) throws SQLException {
      String location = t.config("location").orElseThrow();
      Postgres files = new Postgres().migrate(location);
      Postgres db =
          t.use(
              t.config("code").isEmpty()
                  ? files
                  : files.migrate(source -> run(source, "UPDATE stamp SET value = -value")));
      List<String> stamp = run(db.dataSource(t, "clerk"), "TABLE stamp");
      t.run("in place", s -> run(db.dataSource(s), "TRUNCATE stamp"));
      t.parallel("copy", s -> assertThat(run(db.dataSource(s), "TABLE stamp")).isEqualTo(stamp));
      t.join();
      STAMPS.put(location, run(db.dataSource(t), "TABLE stamp").get(0));
    }
  }

  private static String stamp(Path location, String... more) {
    Map<String, String> settings =
        new HashMap<>(Map.of("location", location.toString(), CachedMigrations.SETTING, "true"));
    for (int i = 0; i < more.length; i += 2) {
      settings.put(more[i], more[i + 1]);
    }
    RunStats inner = Ensuite.run(settings, Reads.class);
    assertThat(Db.failures(inner.suites().get(0).tests().get(0))).isEmpty();
    assertThat(inner.passed()).isTrue();
    return STAMPS.get(location.toString());
  }

  /** Returns the entry for these files, and removes it when the test ends. */
  private static Path entry(TestScope t, Path location) throws Exception {
    Cluster fresh = EmbeddedServer.freshCluster(t);
    String key = MigratedCluster.key(fresh, Options.DEFAULT, List.of(fingerprint(location)));
    MigratedCluster kept = MigratedCluster.find(fresh.installation(), key).orElseThrow();
    t.cleanup(kept::discard);
    return kept.cluster().folder();
  }

  private static String fingerprint(Path location) throws IOException {
    return MigrationStep.fingerprint(new PostgresDialect(), location.toString()).orElse(null);
  }

  @Test
  void aSecondRunTakesTheFirstOnesDatabase(TestScope t) throws Exception {
    Path folder = Folders.folder(t, "V1__a.sql", SCRIPT + UUID.randomUUID());
    String first = stamp(folder);
    entry(t, folder);

    assertThat(stamp(folder)).isEqualTo(first);
    assertThat(stamp(folder, "code", "too")).isEqualTo("-" + first);
    Folders.folder(t, "V2__b.sql", "SELECT 1");
    assertThat(stamp(folder)).isNotEqualTo(first);
    entry(t, folder);
  }

  @Test
  void aPlaceholdersValueCounts(TestScope t) throws Exception {
    Path folder =
        Folders.folder(
            t, "V1__a.sql", SCRIPT + UUID.randomUUID() + "\nUPDATE stamp SET value = ${value};");

    assertThat(stamp(folder, "flyway.placeholders.value", "1")).isEqualTo("1");
    assertThat(stamp(folder, "flyway.placeholders.value", "2")).isEqualTo("2");
    entry(t, folder);
  }

  @Test
  void aDamagedEntryIsNotUsed(TestScope t) throws Exception {
    Path file = Folders.folder(t, "dump.sql", SCRIPT + UUID.randomUUID()).resolve("dump.sql");
    String first = stamp(file);
    Files.delete(entry(t, file).resolve("data/base/1/1259"));
    String second = stamp(file);
    Files.writeString(entry(t, file).resolve("data/global/pg_control"), "junk");

    assertThat(List.of(first, second, stamp(file))).doesNotHaveDuplicates();
  }

  @Test
  void aChangeLogCountsWithAllThatItNames(TestScope t) throws Exception {
    String log = "databaseChangeLog: [{changeSet: {id: a, author: b, changes: [{%s}]}}]";
    Path master =
        Folders.folder(
                t,
                "db/master.yaml",
                log.formatted("loadData: {file: db/rows.csv}"),
                "db/rows.csv",
                "a")
            .resolve("db/master.yaml");
    String before = fingerprint(master);
    Folders.folder(t, "db/rows.csv", "b");

    assertThat(fingerprint(master)).isNotNull().isNotEqualTo(before);
    for (String unknown :
        List.of("customChange: {class: Seed}", "sqlFile: {path: other/seed.sql}")) {
      Files.writeString(master, log.formatted(unknown));
      assertThat(fingerprint(master)).as(unknown).isNull();
    }
  }

  @Test
  void theEntriesUsedLongestAgoMakeRoom(TestScope t) throws Exception {
    Machine cache = Machine.of(t);
    String name = "trimmed";
    for (int i = 0; i < 3; i++) {
      cache
          .cached(name, "k" + i, folder -> Files.write(folder.resolve("rows"), new byte[1000]))
          .toFile()
          .setLastModified(i * 1000L);
    }
    cache.findCached(name, "k0");

    cache.trimCached(name, 2500);

    assertThat(
            List.of(
                cache.findCached(name, "k0").isPresent(),
                cache.findCached(name, "k1").isPresent(),
                cache.findCached(name, "k2").isPresent()))
        .containsExactly(true, false, true);
    cache.trimCached(name, 0);
  }
}
