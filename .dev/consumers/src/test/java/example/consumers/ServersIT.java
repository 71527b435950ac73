package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.security.auth.module.UnixSystem;
import dev.ensuite.Ensuite;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.services.Command;
import java.io.File;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The servers' lives, seen from outside the JVM that starts them. */
class ServersIT {
  /** Uses both servers and a process tree, and goes on until the file {@code hold} is removed. */
  static class UsesServers {
    Postgres db;
    Redis cache;
    Command tree =
        Command.of("sh", "-c", "trap '' TERM; sleep 600 & echo up; wait")
            .readyOnLog("up")
            .stopTimeout(Duration.ZERO);

    @dev.ensuite.Test
    void holds(TestScope t) throws Exception {
      System.out.println("holding " + db.jdbcUrl(t) + " " + cache.uri(t));
      while (Files.exists(Path.of(t.config("hold").orElseThrow()))) {
        Thread.sleep(20);
      }
      assertThat(DriverManager.getConnection(db.jdbcUrl(t)).isValid(10)).isTrue();
      new Socket(cache.uri(t).getHost(), cache.uri(t).getPort()).close();
    }
  }

  private record Jvm(Process process, Path log) {
    String awaitHolding() throws Exception {
      for (int i = 0;
          i < 2400 && process.isAlive() && !Files.readString(log).contains("holding");
          i++) {
        Thread.sleep(50);
      }
      assertThat(Files.readString(log)).contains("holding");
      return Files.readString(log);
    }

    void assertPasses() throws Exception {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(log)).isZero();
    }
  }

  @TempDir Path dir;

  private Path temp() throws IOException {
    Files.setPosixFilePermissions(dir, PosixFilePermissions.fromString("rwxr-xr-x"));
    return Files.setPosixFilePermissions(
        Files.createDirectories(dir.resolve("temp dir")),
        PosixFilePermissions.fromString("rwxrwxrwx"));
  }

  private Jvm start(String classPath, String... prefix) throws IOException {
    List<String> command = new ArrayList<>(List.of(prefix));
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            classPath,
            "-Djava.io.tmpdir=" + temp(),
            "-Dhold=" + dir.resolve("hold"),
            Ensuite.class.getName(),
            UsesServers.class.getName()));
    Path log = Files.createTempFile(dir, "jvm", ".log");
    return new Jvm(
        new ProcessBuilder(command)
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start(),
        log);
  }

  private Jvm start() throws IOException {
    return start(System.getProperty("java.class.path"));
  }

  private List<Path> dataFolders() throws IOException {
    try (Stream<Path> entries = Files.list(temp())) {
      return entries
          .filter(entry -> !entry.getFileName().toString().startsWith("ensuite-cache-"))
          .toList();
    }
  }

  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }

  @Test
  void twoJvmsStartOnAColdCacheAndKillingOneLeavesNothingOfIt() throws Exception {
    Path hold = Files.createFile(dir.resolve("hold"));
    Jvm killed = start();
    Jvm other = start();
    String secrets = killed.awaitHolding();
    other.awaitHolding();
    List<ProcessHandle> children = killed.process.descendants().toList();
    List<ProcessHandle> othersChildren = other.process.descendants().toList();
    String commands =
        children.stream()
            .map(child -> child.info().command().orElse(""))
            .collect(Collectors.joining(" "));
    assertThat(commands).contains("postgres", "redis-server", "sleep");
    assertThat(secrets).contains("postgresql://127.0.0.1:", "@127.0.0.1:");
    assertThat(dataFolders())
        .hasSize(4)
        .allSatisfy(
            folder ->
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
                    .isEqualTo("rwx------"));

    killed.process.destroyForcibly();
    for (int i = 0;
        i < 100 && (children.stream().anyMatch(ServersIT::runs) || dataFolders().size() > 2);
        i++) {
      Thread.sleep(100);
    }
    assertThat(children).noneMatch(ServersIT::runs);
    assertThat(dataFolders()).hasSize(2);

    Files.delete(hold);
    other.assertPasses();
    assertThat(othersChildren).noneMatch(ServersIT::runs);
    assertThat(dataFolders()).isEmpty();
  }

  @Test
  void aCacheThatLostAFileIsBuiltAgain() throws Exception {
    start().assertPasses();
    try (Stream<Path> files = Files.walk(temp())) {
      Files.delete(
          files.filter(file -> file.endsWith("global/pg_control")).findAny().orElseThrow());
    }
    start().assertPasses();
  }

  @Test
  void aSlowDiskFailsNothingAndTheDataStillGoes() throws Exception {
    Path slow = Files.createDirectory(dir.resolve("slow"));
    Path stalled = Files.createFile(dir.resolve("stalled"));
    Files.writeString(
            slow.resolve("rm"),
            "#!/bin/sh\ncase \"$*\" in *ensuite-postgres-*) n=0; while [ -e '"
                + stalled
                + "' ] && [ $n -lt 1200 ]; do sleep 0.1; n=$((n + 1)); done;; esac\n"
                + "exec /bin/rm \"$@\"\n")
        .toFile()
        .setExecutable(true);
    Jvm jvm =
        start(
            System.getProperty("java.class.path"),
            "env",
            "PATH=" + slow + ":" + System.getenv("PATH"));
    jvm.assertPasses();
    assertThat(Files.readString(jvm.log)).contains("is slow, and goes on in the background");
    assertThat(dataFolders()).hasSize(1);

    Files.delete(stalled);
    for (int i = 0; i < 300 && !dataFolders().isEmpty(); i++) {
      Thread.sleep(100);
    }
    assertThat(dataFolders()).isEmpty();
  }

  @Test
  void anOrdinaryUserRunsThemToo() throws Exception {
    Assumptions.assumeTrue(
        new UnixSystem().getUid() == 0, "the other tests already run as an ordinary user");
    // That user, "daemon", cannot read root's files, so it gets a copy of the class path.
    List<String> copies = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (Files.exists(Path.of(entry)) && !entry.isEmpty()) {
        String copy = dir.resolve(copies.size() + "-" + Path.of(entry).getFileName()).toString();
        assertThat(new ProcessBuilder("cp", "-R", entry, copy).start().waitFor()).isZero();
        copies.add(copy);
      }
    }
    start(
            String.join(File.pathSeparator, copies),
            "setpriv",
            "--reuid=1",
            "--regid=1",
            "--clear-groups")
        .assertPasses();
    assertThat(temp().resolve("ensuite-cache-1")).exists();
    assertThat(dataFolders()).isEmpty();
  }
}
