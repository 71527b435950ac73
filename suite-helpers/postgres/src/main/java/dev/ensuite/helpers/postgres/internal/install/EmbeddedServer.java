package dev.ensuite.helpers.postgres.internal.install;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.sql.Waits;
import dev.ensuite.helpers.postgres.internal.wal.Wal;
import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A server started for the run: on loopback, in the private folder {@code data}. */
public record EmbeddedServer(ServerUrl url, Path data) {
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
      """;

  // These keep the server's shared memory from outliving a kill. Only a segment of a few bytes,
  // which guards the data folder, is left to the system. Windows needs neither.
  private static final String MEMORY =
      "shared_memory_type = mmap\ndynamic_shared_memory_type = mmap\n";

  // On Windows only pg_ctl can start the server for an administrator. Tests take that way anywhere.
  private static final boolean DETACHED =
      Installation.WINDOWS || Boolean.getBoolean("dev.ensuite.portable");
  private static final int START_ATTEMPTS = 5;

  // Stretching adds nothing to a random 128-bit password, so the cluster has one round of SCRAM.
  // Many drivers refuse to log in with so few, and never learn of it if the server does the
  // hashing.
  private static final String LOGINS = "host all all 127.0.0.1/32 password\n";

  static final List<String> PARAMETERS = List.of("sslmode=disable", "gssEncMode=disable");

  public static Cluster freshCluster(TestScope run) throws Exception {
    DriverWarmUp.start();
    Optional<String> home = run.config(Installation.HOME_SETTING).filter(value -> !value.isBlank());
    Machine machine = Machine.of(run);
    return Cluster.of(
        home.isPresent()
            ? Installation.at(machine, home.get().strip())
            : Installation.of(machine, Machine.platform()));
  }

  public static Path newFolder(Cluster cluster) throws IOException {
    return cluster.installation().machine().folder("postgres");
  }

  public static EmbeddedServer start(TestScope run, Map<String, String> settings) throws Exception {
    Cluster fresh = freshCluster(run);
    return start(run, settings, fresh, newFolder(fresh));
  }

  public static EmbeddedServer start(
      TestScope run, Map<String, String> settings, Cluster cluster, Path data) throws Exception {
    Installation installation = cluster.installation();
    String password = cluster.copyTo(data);
    Files.writeString(data.resolve("postgresql.conf"), lines(settings), StandardOpenOption.APPEND);
    Files.writeString(data.resolve("pg_hba.conf"), LOGINS);
    int port;
    try {
      port =
          DETACHED
              ? detach(run, installation, data)
              : attach(
                  run,
                  installation,
                  data,
                  settings.isEmpty() ? "" : " with the settings " + settings);
    } catch (IllegalStateException e) {
      throw Extensions.explain(e).map(mend -> new IllegalStateException(mend, e)).orElse(e);
    }
    return new EmbeddedServer(
        new ServerUrl(
            ServerUrl.LOOPBACK + ":" + port, "postgres", Cluster.SUPERUSER, password, PARAMETERS),
        data);
  }

  private static int attach(TestScope run, Installation installation, Path data, String with)
      throws Exception {
    Command server =
        installation
            .command("postgres", List.of("-D", data.toString(), "-p", Command.PORT))
            .named("PostgreSQL" + with)
            .readyOnLog("ready to accept connections")
            .readyTimeout(Waits.START.duration())
            .stopSignal("QUIT");
    server.beforeSuite(run.context(), run);
    return server.port();
  }

  /**
   * If the JVM is killed, the folder's removal ends the server, which it finds by postmaster.pid.
   */
  private static int detach(TestScope run, Installation installation, Path data) throws Exception {
    Path log = data.resolve("server.log");
    for (int attempt = 1; ; attempt++) {
      int port;
      try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getByName(ServerUrl.LOOPBACK))) {
        port = probe.getLocalPort();
      }
      try {
        installation.run(
            "pg_ctl",
            List.of(
                "start", "-w", "-D", data.toString(), "-l", log.toString(), "-o", "-p " + port));
        run.cleanup(
            () -> {
              if (Files.exists(data.resolve("postmaster.pid"))) {
                installation.run(
                    "pg_ctl", List.of("stop", "-m", "immediate", "-D", data.toString()));
              }
            });
        return port;
      } catch (IOException e) {
        String said = Files.exists(log) ? Files.readString(log, ISO_8859_1) : "";
        if (attempt == START_ATTEMPTS || !said.contains("could not bind")) {
          throw new IllegalStateException(e.getMessage() + "\n" + said, e);
        }
      }
    }
  }

  private static String lines(Map<String, String> settings) {
    StringBuilder lines = new StringBuilder(SETTINGS).append(Installation.WINDOWS ? "" : MEMORY);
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
