package dev.ensuite.helpers.postgres.internal.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.copies.Database;
import dev.ensuite.helpers.postgres.internal.copies.DatabaseCopies;
import dev.ensuite.helpers.postgres.internal.copies.DatabasePool;
import dev.ensuite.helpers.postgres.internal.install.Cluster;
import dev.ensuite.helpers.postgres.internal.install.EmbeddedServer;
import dev.ensuite.helpers.postgres.internal.install.Installation;
import dev.ensuite.helpers.postgres.internal.rows.Content;
import dev.ensuite.helpers.postgres.internal.rows.Layout;
import dev.ensuite.helpers.postgres.internal.rows.SavedTable;
import dev.ensuite.helpers.postgres.internal.rows.Table;
import dev.ensuite.helpers.postgres.internal.server.Catalogs;
import dev.ensuite.helpers.postgres.internal.server.Databases;
import dev.ensuite.helpers.postgres.internal.server.Options;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.postgres.internal.state.Schema;
import dev.ensuite.helpers.postgres.internal.state.State;
import dev.ensuite.helpers.postgres.internal.state.Tracker;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.Writer;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;

/**
 * A whole cluster as it was shut down after some migrations, kept between runs. A database alone
 * would not do: its rows lean on the cluster's transactions, log and roles.
 */
public record MigratedCluster(String key, Cluster cluster, Properties facts) {
  private static final long LIMIT_BYTES = 2L << 30;
  private static final String KIND = "migrated";
  private static final String FACTS = "facts.properties";
  // What a tracker has read, since reading it takes longer than starting the server.
  private static final String IMAGE = "image";
  // These two lie apart from the cluster, so that they can be added while the server starts.
  private static final String DATABASE = "database";
  private static final String TEMPLATE = "template";

  /**
   * The fresh cluster stands for the server's programs. The driver hands the server our time zone.
   */
  public static String key(Cluster fresh, Options options, List<String> fingerprints)
      throws IOException {
    List<Object> ensuite = new ArrayList<>();
    for (Class<?> format : List.of(MigratedCluster.class, SavedTable.class, Catalogs.class)) {
      URL code = requireNonNull(format.getResource(format.getSimpleName() + ".class"));
      try (InputStream in = code.openStream()) {
        ensuite.add(code + " " + Arrays.hashCode(in.readAllBytes()));
      }
    }
    return UUID.nameUUIDFromBytes(
            Arrays.asList(
                    ensuite,
                    fresh.folder(),
                    options.settings(),
                    options.locale(),
                    TimeZone.getDefault().getID(),
                    fingerprints)
                .toString()
                .getBytes(UTF_8))
        .toString()
        .replace("-", "");
  }

  public static Optional<MigratedCluster> find(Installation installation, String key)
      throws IOException {
    Optional<Path> folder = installation.machine().findCached(KIND, key);
    return folder.isEmpty() ? Optional.empty() : Optional.of(read(installation, key, folder.get()));
  }

  private static MigratedCluster read(Installation installation, String key, Path folder)
      throws IOException {
    Properties facts = new Properties();
    facts.load(new StringReader(Files.readString(folder.resolve(FACTS))));
    return new MigratedCluster(key, new Cluster(installation, folder), facts);
  }

  /**
   * Shuts down a server that has only this state's database and template, and keeps its files with
   * the facts.
   */
  static MigratedCluster keep(
      Installation installation, String key, DatabaseCopies migrated, Properties facts)
      throws Exception {
    Schema schema = migrated.migrated().schema();
    Server server = schema.server;
    Path data = requireNonNull(server.data);
    Database database = migrated.acquire(null);
    String template = schema.templateForCopy();
    facts.setProperty(DATABASE, database.name);
    facts.setProperty(TEMPLATE, template);
    for (String part : List.of(DATABASE, TEMPLATE)) {
      facts.setProperty(
          part + ".folder",
          "base/" + server.list("SELECT " + Databases.oid(facts.getProperty(part))).get(0));
    }
    facts.setProperty("anchor", Long.toString(server.catalogs.anchor));
    try (Connection control = server.url.connect(database.name, Database.control())) {
      facts.setProperty("classFile", Sql.value(control, "SELECT pg_relation_filenode('pg_class')"));
    }
    String password = Machine.password();
    server.run(
        "ALTER ROLE "
            + Cluster.SUPERUSER
            + " PASSWORD '"
            + password
            + "'; ALTER DATABASE "
            + template
            + " ALLOW_CONNECTIONS false");
    server.run("CHECKPOINT");
    String segment = server.list("SELECT pg_walfile_name(pg_current_wal_insert_lsn())").get(0);
    installation.run("pg_ctl", List.of("stop", "-m", "fast", "-D", data.toString()));
    trimLog(data, segment);
    Path folder =
        installation
            .machine()
            .cached(
                KIND,
                key,
                fresh -> {
                  new Cluster(installation, fresh).fill(data, password);
                  for (String part : List.of(DATABASE, TEMPLATE)) {
                    Files.move(
                        fresh.resolve("data").resolve(facts.getProperty(part + ".folder")),
                        fresh.resolve(part));
                  }
                  writeImage(Cluster.privateFile(fresh.resolve(IMAGE)), schema.templateImage());
                  try (Writer out =
                      Files.newBufferedWriter(Cluster.privateFile(fresh.resolve(FACTS)))) {
                    facts.store(out, null);
                  }
                });
    return read(installation, key, folder);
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

  private static void writeImage(Path file, Tracker.Image image) throws IOException {
    State state = image.state();
    Schema schema = state.schema();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      out.writeInt(schema.tables.size());
      for (int i = 0; i < schema.tables.size(); i++) {
        new SavedTable(schema.tables.get(i), image.layouts().get(i), state.tables().get(i))
            .write(out, schema.server.rows, schema.server.catalogs.anchor);
      }
      out.writeUTF(schema.hash);
      for (Schema.Position position : state.sequences()) {
        out.writeLong(position.value());
        out.writeBoolean(position.called());
      }
    }
  }

  /** Starts a server from a copy of this cluster. */
  DatabaseCopies start(TestScope run, Map<String, String> settings) throws Exception {
    Path data = EmbeddedServer.newFolder(cluster);
    FutureTask<Path> databases = new FutureTask<>(() -> addDatabases(data));
    Thread copying = new Thread(databases, "ensuite-postgres-cache");
    copying.start();
    try {
      Server server =
          new Server(
              EmbeddedServer.start(run, settings, cluster, data).url(), data, run, fact("anchor"));
      DatabasePool pool = new DatabasePool(run, server);
      databases.get();
      try (Connection control = server.url.connect(fact(DATABASE), Database.control())) {
        State state = state(server, control);
        pool.admit(fact(DATABASE), state.schema());
        return new DatabaseCopies(pool, state);
      }
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    } finally {
      copying.join();
    }
  }

  private State state(Server server, Connection control) throws IOException, SQLException {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(Files.newInputStream(cluster.folder().resolve(IMAGE))))) {
      List<Table> tables = new ArrayList<>();
      List<Layout> layouts = new ArrayList<>();
      List<Content> contents = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        SavedTable saved = SavedTable.read(in, server.rows);
        tables.add(saved.table());
        layouts.add(saved.layout());
        contents.add(saved.content());
      }
      Schema schema = new Schema(server, control, tables, in.readUTF());
      List<Schema.Position> positions = new ArrayList<>();
      while (positions.size() < schema.sequences.size()) {
        positions.add(new Schema.Position(in.readLong(), in.readBoolean()));
      }
      State state = new State(schema, contents, positions);
      schema.setTemplate(fact(TEMPLATE), new Tracker.Image(state, layouts));
      return state;
    }
  }

  /** Completes a copy of the cluster, and returns it. */
  Path addDatabases(Path data) throws IOException {
    cluster.installation().handOver(Files.createDirectories(data.resolve("base")));
    cluster.copy(
        cluster.folder().resolve(DATABASE),
        Files.createDirectories(data.resolve(fact(DATABASE + ".folder"))));
    linkTemplate(data);
    return data;
  }

  /** A server only reads a template's files, apart from hints that it leaves in pg_class. */
  private void linkTemplate(Path data) throws IOException {
    Path from = cluster.folder().resolve(TEMPLATE);
    Path to = Files.createDirectory(data.resolve(fact(TEMPLATE + ".folder")));
    cluster.installation().handOver(to);
    for (String name : Objects.requireNonNullElse(from.toFile().list(), new String[0])) {
      if (name.startsWith(fact("classFile"))) {
        cluster.installation().handOver(Files.copy(from.resolve(name), to.resolve(name)));
      } else {
        Files.createLink(to.resolve(name), from.resolve(name));
      }
    }
    if (!Files.isDirectory(from)) {
      throw new NoSuchFileException(from.toString());
    }
  }

  /**
   * Makes room once a server has its own copy, so that even one that is too large serves its run.
   */
  void trimCache() throws IOException {
    cluster.installation().machine().trimCached(KIND, LIMIT_BYTES);
  }

  public void discard() throws IOException {
    cluster.installation().machine().removeCached(KIND, key);
  }

  String fact(String name) {
    return requireNonNull(facts.getProperty(name), name);
  }
}
