package dev.ensuite.helpers.mariadb.internal.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.log.LogFile;
import dev.ensuite.helpers.mariadb.internal.sql.Waits;
import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** Starts a server for the run: on loopback, in a private folder, with one account. */
public record EmbeddedServer(ServerUrl url, Path data, Command command, boolean isMariaDb) {
  /** The value of an option that is given without one. */
  public static final String NO_VALUE = "\0";

  // The data is thrown away, so nothing needs to survive a crash.
  private static final List<String> STORAGE =
      List.of(
          "--innodb-flush-log-at-trx-commit=0",
          "--innodb-doublewrite=0",
          "--innodb-use-native-aio=0");
  private static final List<String> MARIADB_STORAGE =
      List.of(
          "--debug-no-sync",
          "--innodb-log-file-size=24M",
          "--innodb-undo-tablespaces=0",
          "--loose-innodb-log-file-buffering=1",
          "--loose-innodb-data-file-buffering=1");

  // Not every build has Oracle's defaults. The X protocol would listen on every interface.
  private static final List<String> MYSQL_STORAGE =
      List.of(
          "--innodb-flush-method=nosync",
          "--sync-binlog=0",
          "--loose-innodb-redo-log-capacity=32M",
          "--loose-innodb-log-writer-threads=0",
          "--innodb-log-buffer-size=16M",
          "--character-set-server=utf8mb4",
          "--loose-mysqlx=OFF",
          "--auto-generate-certs=OFF",
          "--loose-sha256-password-auto-generate-rsa-keys=OFF");
  private static final List<String> SERVING =
      List.of(
          "--bind-address=" + ServerUrl.LOOPBACK,
          "--port=" + Command.PORT,
          "--socket=socket",
          "--pid-file=server.id",
          "--character-set-server=utf8mb4",
          "--max-connections=1000",
          "--max-allowed-packet=256M",
          "--key-buffer-size=8M",
          "--table-definition-cache=20000",
          "--innodb-stats-persistent=0",
          "--innodb-buffer-pool-load-at-startup=0",
          "--innodb-buffer-pool-dump-at-shutdown=0",
          "--max-binlog-size=256M",
          "--log-bin-trust-function-creators=1");
  private static final List<String> MARIADB_SERVING =
      List.of("--skip-ssl", "--skip-binlog-annotate-row-events");
  private static final List<String> MYSQL_SERVING =
      List.of(
          "--tls-version=",
          "--loose-performance-schema-digests-size=0",
          "--loose-performance-schema-error-size=0",
          "--loose-performance-schema-instrument=%=OFF",
          "--loose-performance-schema-instrument=transaction=ON");

  // MySQL refuses a data folder that was made with other values of these.
  private static final Set<String> FIXED_BY_FOLDER =
      Set.of("lower_case_table_names", "innodb_page_size");

  private static String option(String name, String value) {
    return "--" + name + (value.equals(NO_VALUE) ? "" : "=" + value);
  }

  public static EmbeddedServer start(TestScope run, String account, Map<String, String> settings)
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
    options.addAll(installation.mariaDb() ? MARIADB_SERVING : MYSQL_SERVING);
    settings.forEach((name, value) -> options.add(option(name, value)));
    options.addAll(LogFile.OPTIONS);
    String kind = installation.mariaDb() ? "MariaDB" : "MySQL";
    Command server =
        command(machine, installation, data, options)
            .named(settings.isEmpty() ? kind : kind + " with the settings " + settings)
            .readyOnLog("ready for connections")
            .stopSignal("KILL");
    try {
      Machine.copy(prepared(machine, installation, settings), data);
      server.beforeSuite(run.context(), run);
    } catch (IOException | IllegalStateException e) {
      if (!String.valueOf(e.getMessage()).contains("error while loading shared libraries")) {
        throw e;
      }
      throw new IllegalStateException(
          e.getMessage()
              + "\nInstall that library, or set "
              + Installation.HOME_SETTING
              + " to an installed MariaDB or MySQL.",
          e);
    }
    return new EmbeddedServer(
        new ServerUrl(
            Connector.forUs(), ServerUrl.LOOPBACK, server.port(), "", account, password, List.of()),
        data,
        server,
        installation.mariaDb());
  }

  private static Path prepared(
      Machine machine, Installation installation, Map<String, String> settings) throws Exception {
    Path program = installation.program().toRealPath();
    List<String> fixed =
        settings.entrySet().stream()
            .filter(each -> FIXED_BY_FOLDER.contains(each.getKey()))
            .map(each -> option(each.getKey(), each.getValue()))
            .toList();
    int key =
        Objects.hash(
            program.toString(),
            Files.size(program),
            Files.getLastModifiedTime(program).toMillis(),
            STORAGE,
            MARIADB_STORAGE,
            MYSQL_STORAGE,
            fixed);
    return machine
        .cached(
            installation.mariaDb() ? "MariaDB_data" : "MySQL_data",
            Integer.toHexString(key),
            folder ->
                prepare(
                    machine, installation, Files.createDirectory(folder.resolve("data")), fixed))
        .resolve("data");
  }

  /** Makes a data folder with no account in it. */
  private static void prepare(
      Machine machine, Installation installation, Path data, List<String> fixed) throws Exception {
    List<String> options = new ArrayList<>(fixed);
    if (installation.mariaDb()) {
      options.addAll(List.of("--bootstrap", "--enforce-storage-engine="));
      byte[] sql = (installation.systemTables() + TimeZones.inserts()).getBytes(ISO_8859_1);
      command(machine, installation, data, options).run(new ByteArrayInputStream(sql));
      return;
    }
    Path first =
        Files.writeString(
            data.resolveSibling("first.sql"),
            "DROP USER root@localhost;\nUSE mysql;\n" + TimeZones.inserts());
    options.addAll(
        List.of(
            "--initialize-insecure",
            "--init-file=" + first,
            "--caching-sha2-password-auto-generate-rsa-keys=OFF"));
    command(machine, installation, data, options).run(InputStream.nullInputStream());
  }

  private static Command command(
      Machine machine, Installation installation, Path data, List<String> more) {
    List<String> options =
        new ArrayList<>(
            List.of(
                "--no-defaults",
                "--datadir=" + data,
                "--tmpdir=" + data,
                "--basedir=" + installation.program().resolve("../..").normalize()));
    options.addAll(
        installation.mariaDb() ? List.of("--lc-messages-dir=" + installation.share()) : List.of());
    options.addAll(machine.isRoot() ? List.of("--user=root") : List.of());
    options.addAll(STORAGE);
    options.addAll(installation.mariaDb() ? MARIADB_STORAGE : MYSQL_STORAGE);
    options.addAll(more);
    return Command.of(installation.program().toString(), options.toArray(String[]::new))
        .directory(data)
        .withoutEnv(Pattern.compile("(MYSQL|MARIADB)_.*|NOTIFY_SOCKET|LISTEN_FDS"))
        .readyTimeout(Waits.START.duration());
  }

  private static Installation chosen(TestScope run, Machine machine) throws Exception {
    String home = run.config(Installation.HOME_SETTING).orElse("").strip();
    return home.isEmpty()
        ? Installation.bundled(machine, Machine.platform())
        : Installation.at(home);
  }

  /** Returns whether {@link #start} would run MariaDB, and not MySQL. */
  public static boolean isMariaDb(TestScope run) throws Exception {
    return chosen(run, Machine.of(run)).mariaDb();
  }

  /** Returns the version of the server that {@link #start} would run, as in 11.4.5. */
  public static String version(TestScope run) throws Exception {
    return Command.of(
            chosen(run, Machine.of(run)).program().toString(), "--no-defaults", "--version")
        .run(InputStream.nullInputStream())
        .replaceFirst("(?s).*? Ver (\\d+\\.\\d+\\.\\d+).*", "$1");
  }
}
