package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.security.auth.module.UnixSystem;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mail.Mail;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.s3.S3;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** The servers' lives, seen from outside the JVM that starts them. */
class ServersIT extends SeparateJvms {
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
      hold(t, db.jdbcUrl(t) + " " + cache.uri(t));
      assertThat(DriverManager.getConnection(db.jdbcUrl(t)).isValid(10)).isTrue();
      new Socket(cache.uri(t).getHost(), cache.uri(t).getPort()).close();
    }
  }

  private Jvm start() throws IOException {
    return start(UsesServers.class, List.of());
  }

  @Test
  void twoJvmsStartOnAColdCacheAndKillingOneLeavesNothingOfIt() throws Exception {
    Path hold = Files.createFile(dir.resolve("hold"));
    Jvm killed = start();
    Jvm other = start();
    String secrets = killed.awaitHolding();
    other.awaitHolding();
    List<ProcessHandle> children = killed.process().descendants().toList();
    List<ProcessHandle> othersChildren = other.process().descendants().toList();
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

    killed.process().destroyForcibly();
    for (int i = 0;
        i < 100 && (children.stream().anyMatch(SeparateJvms::runs) || dataFolders().size() > 2);
        i++) {
      Thread.sleep(100);
    }
    assertThat(children).noneMatch(SeparateJvms::runs);
    assertThat(dataFolders()).hasSize(2);

    Files.delete(hold);
    other.assertPasses();
    assertThat(othersChildren).noneMatch(SeparateJvms::runs);
    assertThat(dataFolders()).isEmpty();
  }

  static class StoresAndMails {
    Mail mail;
    S3 s3 = new S3().bucket("scans");

    @dev.ensuite.Test
    void holds(TestScope t) throws Exception {
      s3.put(t, "scans", "k", "tea");
      hold(t, mail.uri(t) + " " + s3.uri(t));
    }
  }

  @Test
  void mailAndS3AreOnLoopbackAndAKillLeavesNothingOfThem() throws Exception {
    Files.createFile(dir.resolve("hold"));
    Jvm killed = start(StoresAndMails.class, List.of());
    assertThat(killed.awaitHolding()).contains("smtp://127.0.0.1:", "http://127.0.0.1:");
    assertThat(dataFolders()).isNotEmpty();
    List<ProcessHandle> children = killed.process().descendants().toList();
    killed.process().destroyForcibly();
    for (int i = 0;
        i < 100 && (children.stream().anyMatch(SeparateJvms::runs) || !dataFolders().isEmpty());
        i++) {
      Thread.sleep(100);
    }
    assertThat(children).noneMatch(SeparateJvms::runs);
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
        start(UsesServers.class, List.of(), "env", "PATH=" + slow + ":" + System.getenv("PATH"));
    jvm.assertPasses();
    assertThat(Files.readString(jvm.log())).contains("is slow, and goes on in the background");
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
            UsesServers.class,
            String.join(File.pathSeparator, copies),
            List.of(),
            "setpriv",
            "--reuid=1",
            "--regid=1",
            "--clear-groups")
        .assertPasses();
    assertThat(temp().resolve("ensuite-cache-1")).exists();
    assertThat(dataFolders()).isEmpty();
  }
}
