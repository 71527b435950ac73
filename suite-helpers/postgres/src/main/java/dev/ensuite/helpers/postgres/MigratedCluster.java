package dev.ensuite.helpers.postgres;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.migration.Digests;
import dev.ensuite.helpers.services.internal.BinaryCache;
import dev.ensuite.helpers.services.internal.Secrets;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;

/**
 * A whole cluster as it was shut down after some migrations, kept between runs. A database alone
 * would not do: its rows lean on the cluster's transactions, log and roles.
 */
record MigratedCluster(Cluster cluster, Properties facts) {
  static final String SETTING = "ensuite.postgres.cache";
  static final long LIMIT_BYTES = 2L << 30;

  private static final String KIND = "migrated";
  private static final String FACTS = "facts.properties";

  static boolean isOn(TestScope t) {
    String value = t.config(SETTING).filter(text -> !text.isBlank()).orElse("false").strip();
    if (!value.matches("(?i)true|false")) {
      throw new IllegalArgumentException(
          "The setting " + SETTING + " is '" + value + "'. It accepts true or false.");
    }
    return Boolean.parseBoolean(value);
  }

  /**
   * The fresh cluster stands for the server's programs. The driver hands the server our time zone.
   */
  static String key(Cluster fresh, Options options, List<String> fingerprints) {
    Object ensuite = MigratedCluster.class.getResource("MigratedCluster.class");
    return Digests.of(
            Arrays.asList(ensuite, fresh.folder(), options, ZoneId.systemDefault(), fingerprints)
                .toString())
        .substring(0, 32);
  }

  static Optional<MigratedCluster> find(Installation installation, String key) throws IOException {
    Optional<Path> folder = installation.cache().find(KIND, key);
    return folder.isEmpty() ? Optional.empty() : Optional.of(read(installation, folder.get()));
  }

  private static MigratedCluster read(Installation installation, Path folder) throws IOException {
    Properties facts = new Properties();
    facts.load(new StringReader(Files.readString(folder.resolve(FACTS))));
    return new MigratedCluster(new Cluster(installation, folder), facts);
  }

  /** Shuts down a server that has only this state's database and template, and keeps its files. */
  static MigratedCluster keep(Installation installation, String key, State migrated)
      throws Exception {
    Schema schema = migrated.schema();
    Server server = schema.server;
    Path data = requireNonNull(server.data);
    Database database = server.pool.acquire(migrated);
    List<String> facts =
        List.of(
            "database=" + database.name,
            "template=" + schema.templateForCopy(),
            "anchor=" + server.catalogs.anchor,
            "hash=" + schema.hash);
    String password = Secrets.random();
    server.run("ALTER ROLE " + Cluster.SUPERUSER + " PASSWORD '" + password + "'");
    server.run("CHECKPOINT");
    String segment = server.list("SELECT pg_walfile_name(pg_current_wal_insert_lsn())").get(0);
    installation.run("pg_ctl", List.of("stop", "-m", "fast", "-D", data.toString()));
    trimLog(data, segment);
    BinaryCache cache = installation.cache();
    Path folder =
        cache.folder(
            KIND,
            key,
            fresh -> {
              new Cluster(installation, fresh).fill(data, password);
              Files.write(fresh.resolve(FACTS), facts);
            });
    return read(installation, folder);
  }

  /** The last checkpoint is in this segment or the next. */
  private static void trimLog(Path data, String segment) throws IOException {
    try (Stream<Path> files = Files.list(data.resolve("pg_wal"))) {
      int kept = 0;
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        if (file.getFileName().toString().compareTo(segment) < 0 || kept++ >= 2) {
          Files.delete(file);
        }
      }
    }
  }

  /**
   * Makes room once a server has its own copy, so that even one that is too large serves its run.
   */
  void trimCache() throws IOException {
    cluster.installation().cache().trim(KIND, LIMIT_BYTES);
  }

  void discard() throws IOException {
    cluster.installation().cache().remove(cluster.folder());
  }

  String fact(String name) {
    return requireNonNull(facts.getProperty(name), name);
  }
}
