package dev.ensuite.helpers.postgres;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.wal.Wal;
import dev.ensuite.helpers.services.internal.Child;
import dev.ensuite.helpers.services.internal.Host;
import dev.ensuite.helpers.services.internal.Ports;
import dev.ensuite.helpers.services.internal.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A server started for the run: on loopback, in the private folder {@code data}. */
record EmbeddedServer(ServerUrl url, Path data) {
  // The data is thrown away, so nothing needs to survive a crash.
  private static final String SETTINGS =
      """
      listen_addresses = '127.0.0.1'
      unix_socket_directories = ''
      max_connections = 500
      fsync = off
      # With this, what a test has committed is in the log's files when we read them.
      synchronous_commit = on
      full_page_writes = off
      wal_init_zero = off
      autovacuum = off
      jit = off
      log_checkpoints = off
      # These two leave nothing behind outside the folder when the server is killed.
      shared_memory_type = mmap
      dynamic_shared_memory_type = mmap
      """;

  // Stretching adds nothing to a random 128-bit password, so the cluster has one round of SCRAM.
  // Many drivers refuse to log in with so few, and never learn of it if the server does the
  // hashing.
  private static final String LOGINS = "host all all 127.0.0.1/32 password\n";

  static final List<String> PARAMETERS = List.of("sslmode=disable", "gssEncMode=disable");

  static Cluster freshCluster(TestScope run) throws Exception {
    DriverWarmUp.start();
    Optional<String> home = run.config(Installation.HOME_SETTING).filter(value -> !value.isBlank());
    return Cluster.of(
        home.isPresent() ? Installation.at(home.get().strip()) : Installation.of(Host.current()));
  }

  static Path newFolder(TestScope run, Cluster cluster) throws IOException {
    return run.manage(new Scratch(cluster.installation().cache().temp(), "postgres")).path();
  }

  static EmbeddedServer start(TestScope run, Map<String, String> settings) throws Exception {
    Cluster fresh = freshCluster(run);
    return start(run, settings, fresh, newFolder(run, fresh));
  }

  static EmbeddedServer start(
      TestScope run, Map<String, String> settings, Cluster cluster, Path data) throws Exception {
    Installation installation = cluster.installation();
    String password = cluster.copyTo(data);
    Files.writeString(data.resolve("postgresql.conf"), lines(settings), StandardOpenOption.APPEND);
    Files.writeString(data.resolve("pg_hba.conf"), LOGINS);
    Child.Listening server;
    try {
      server =
          Child.listen(
              settings.isEmpty() ? "PostgreSQL" : "PostgreSQL with the settings " + settings,
              port ->
                  installation.command(
                      "postgres", List.of("-D", data.toString(), "-p", Integer.toString(port))),
              "ready to accept connections",
              "QUIT");
    } catch (IllegalStateException e) {
      throw Extensions.explain(e).map(mend -> new IllegalStateException(mend, e)).orElse(e);
    }
    run.cleanup(server.child()::signal);
    return new EmbeddedServer(
        new ServerUrl(
            Ports.HOST + ":" + server.port(), "postgres", Cluster.SUPERUSER, password, PARAMETERS),
        data);
  }

  private static String lines(Map<String, String> settings) {
    StringBuilder lines = new StringBuilder(SETTINGS);
    lines.append("wal_keep_size = " + Wal.KEPT_MB + "MB\n");
    settings.forEach(
        (name, value) ->
            lines
                .append(name)
                .append(" = '")
                .append(value.replace("\\", "\\\\").replace("'", "''").replace("\n", "\\n"))
                .append("'\n"));
    return lines.toString();
  }
}
