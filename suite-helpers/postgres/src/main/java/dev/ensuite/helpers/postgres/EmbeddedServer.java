package dev.ensuite.helpers.postgres;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.Child;
import dev.ensuite.helpers.services.internal.Host;
import dev.ensuite.helpers.services.internal.Ports;
import dev.ensuite.helpers.services.internal.Scratch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Starts a server for the run: on loopback, in a private folder. */
final class EmbeddedServer {
  // The data is thrown away, so nothing needs to survive a crash.
  private static final String SETTINGS =
      """
      listen_addresses = '127.0.0.1'
      unix_socket_directories = ''
      max_connections = 500
      fsync = off
      synchronous_commit = off
      full_page_writes = off
      wal_init_zero = off
      autovacuum = off
      jit = off
      log_checkpoints = off
      # Stretching adds nothing to a random 128-bit password, and slows every connection.
      scram_iterations = 1
      # These two leave nothing behind outside the folder when the server is killed.
      shared_memory_type = mmap
      dynamic_shared_memory_type = mmap
      """;

  static final List<String> PARAMETERS = List.of("sslmode=disable", "gssEncMode=disable");

  private EmbeddedServer() {}

  static Address start(TestScope run) throws Exception {
    DriverWarmUp.start();
    Installation installation = Installation.of(Host.current());
    Path data = run.manage(new Scratch(installation.cache().temp(), "postgres")).path();
    installation.copyCluster(data);
    Files.writeString(data.resolve("postgresql.conf"), SETTINGS, StandardOpenOption.APPEND);
    Files.writeString(data.resolve("pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
    Child.Listening server =
        Child.listen(
            "PostgreSQL",
            port ->
                installation.command(
                    "postgres", List.of("-D", data.toString(), "-p", Integer.toString(port))),
            "ready to accept connections",
            "QUIT");
    run.cleanup(server.child()::signal);
    return new Address(
        Ports.HOST + ":" + server.port(),
        "postgres",
        Installation.SUPERUSER,
        installation.firstPassword(),
        PARAMETERS);
  }
}
