package dev.ensuite.helpers.mariadb.internal.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Starts a server for the run: on loopback, in a private folder, with one account. */
public final class EmbeddedServer {
  /** The value of an option that is given without one. */
  public static final String NO_VALUE = "\0";

  // The data is thrown away, so nothing needs to survive a crash.
  private static final List<String> STORAGE =
      List.of(
          "--debug-no-sync",
          "--innodb-flush-log-at-trx-commit=0",
          "--innodb-doublewrite=0",
          "--innodb-use-native-aio=0",
          "--innodb-log-file-size=24M",
          "--innodb-undo-tablespaces=0",
          "--loose-innodb-log-file-buffering=1",
          "--loose-innodb-data-file-buffering=1");

  private static final List<String> SERVING =
      List.of(
          "--bind-address=" + ServerUrl.LOOPBACK,
          "--port=" + Command.PORT,
          "--socket=socket",
          "--pid-file=server.id",
          "--skip-ssl",
          "--character-set-server=utf8mb4",
          "--max-connections=1000",
          "--max-allowed-packet=256M",
          "--key-buffer-size=8M",
          "--table-definition-cache=20000",
          "--innodb-stats-persistent=0",
          "--innodb-buffer-pool-load-at-startup=0",
          "--innodb-buffer-pool-dump-at-shutdown=0",
          "--log-bin=log",
          "--binlog-format=ROW",
          "--max-binlog-size=256M",
          "--skip-binlog-annotate-row-events",
          "--log-bin-trust-function-creators=1");

  private EmbeddedServer() {}

  public static ServerUrl start(TestScope run, String account, Map<String, String> settings)
      throws Exception {
    Machine machine = Machine.of(run);
    Installation installation = chosen(run, machine);
    Path data = machine.folder("mariadb");
    String password = Machine.password();
    // In a file of a private folder, as a command line is there for anyone to read.
    Path first =
        Files.writeString(
            data.resolve("first.sql"),
            "CREATE USER "
                + account
                + " IDENTIFIED BY '"
                + password
                + "';\nGRANT ALL ON *.* TO "
                + account
                + " WITH GRANT OPTION;\n");
    List<String> options = new ArrayList<>(SERVING);
    options.add("--init-file=" + first);
    settings.forEach(
        (name, value) -> options.add("--" + name + (value.equals(NO_VALUE) ? "" : "=" + value)));
    Command server =
        command(machine, installation, data, options)
            .named(settings.isEmpty() ? "MariaDB" : "MariaDB with the settings " + settings)
            .readyOnLog("ready for connections")
            .stopSignal("KILL");
    try {
      Machine.copy(prepared(machine, installation), data);
      server.beforeSuite(run.context(), run);
    } catch (IOException | IllegalStateException e) {
      if (!String.valueOf(e.getMessage()).contains("error while loading shared libraries")) {
        throw e;
      }
      throw new IllegalStateException(
          e.getMessage()
              + "\nInstall that library, or set "
              + Installation.HOME_SETTING
              + " to an installed MariaDB.",
          e);
    }
    return new ServerUrl(
        Connector.forUs(), ServerUrl.LOOPBACK, server.port(), "", account, password, List.of());
  }

  private static Path prepared(Machine machine, Installation installation) throws Exception {
    Path program = installation.program().toRealPath();
    int key =
        Objects.hash(
            program.toString(),
            Files.size(program),
            Files.getLastModifiedTime(program).toMillis(),
            STORAGE);
    return machine
        .cached(
            "MariaDB_data",
            Integer.toHexString(key),
            folder -> {
              byte[] sql = (installation.systemTables() + TimeZones.inserts()).getBytes(ISO_8859_1);
              command(
                      machine,
                      installation,
                      Files.createDirectory(folder.resolve("data")),
                      List.of("--bootstrap", "--enforce-storage-engine="))
                  .run(new ByteArrayInputStream(sql));
            })
        .resolve("data");
  }

  private static Command command(
      Machine machine, Installation installation, Path data, List<String> more) {
    List<String> options =
        new ArrayList<>(
            List.of(
                "--no-defaults",
                "--datadir=" + data,
                "--tmpdir=" + data,
                "--basedir=" + installation.program().resolve("../..").normalize(),
                "--lc-messages-dir=" + installation.share()));
    options.addAll(machine.isRoot() ? List.of("--user=root") : List.of());
    options.addAll(STORAGE);
    options.addAll(more);
    return Command.of(installation.program().toString(), options.toArray(String[]::new))
        .directory(data)
        .withoutEnv(Pattern.compile("(MYSQL|MARIADB)_.*|NOTIFY_SOCKET|LISTEN_FDS"))
        .readyTimeout(Duration.ofMinutes(2));
  }

  private static Installation chosen(TestScope run, Machine machine) throws Exception {
    String home = run.config(Installation.HOME_SETTING).orElse("").strip();
    return home.isEmpty()
        ? Installation.bundled(machine, Machine.platform())
        : Installation.at(home);
  }

  /** Returns the version of the server that {@link #start} would run, as in 11.4.5. */
  public static String version(TestScope run) throws Exception {
    return Command.of(
            chosen(run, Machine.of(run)).program().toString(), "--no-defaults", "--version")
        .run(InputStream.nullInputStream())
        .replaceFirst("(?s).*? Ver (\\d+\\.\\d+\\.\\d+).*", "$1");
  }
}
