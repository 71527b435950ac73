package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.services.spi.Machine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** Machines that lack something, and what a killed JVM leaves on them. */
class MachinesIT extends SeparateJvms {
  static class Small {
    Postgres db;
    Redis cache;

    @dev.ensuite.Test
    void holds(TestScope t) throws Exception {
      hold(t, db.jdbcUrl(t) + " " + cache.uri(t));
      assertThat(db.dataSource(t).getConnection().isValid(10)).isTrue();
    }
  }

  static class Large {
    MariaDb db;
    Kafka kafka;

    @dev.ensuite.Test
    void holds(TestScope t) throws Exception {
      hold(t, db.jdbcUrl(t) + " " + kafka.bootstrapServers(t));
    }
  }

  static class Folder {
    @dev.ensuite.Test
    void holds(TestScope t) throws Exception {
      hold(t, Files.createFile(t.tempDir().resolve("file")));
    }
  }

  private void killAndFindNothing(Jvm jvm, List<ProcessHandle> servers) throws Exception {
    jvm.process().destroyForcibly();
    for (int i = 0;
        i < 200 && (servers.stream().anyMatch(SeparateJvms::runs) || !dataFolders().isEmpty());
        i++) {
      Thread.sleep(100);
    }
    assertThat(servers).noneMatch(SeparateJvms::runs);
    assertThat(dataFolders()).isEmpty();
  }

  private static List<String> programs(List<ProcessHandle> processes) {
    return processes.stream()
        .map(process -> process.info().command().orElse("").replaceFirst(".*/", ""))
        .toList();
  }

  /** The first and the last JVM take the way that Windows does. */
  @Test
  void noShellOrArchiverIsNeededAndAStrictUmaskDoesNoHarm() throws Exception {
    Path broken = Files.createDirectory(dir.resolve("broken"));
    for (String program : List.of("tar", "xz", "cp", "rm", "sh")) {
      Files.copy(Path.of("/bin/false"), broken.resolve(program));
    }
    String[] prefix = {"/bin/sh", "-c", "umask 027; PATH='" + broken + "' exec \"$@\"", "sh"};
    List<String> portable = List.of("-Ddev.ensuite.portable=true");
    start(Small.class, portable, prefix).assertPasses();
    assertThat(dataFolders()).isEmpty();
    start(Small.class, List.of(), prefix[0], prefix[1], "umask 027; exec \"$@\"", prefix[3])
        .assertPasses();

    Files.createFile(dir.resolve("hold"));
    Jvm jvm = start(Small.class, portable, prefix);
    jvm.awaitHolding();
    List<ProcessHandle> servers = new ArrayList<>(jvm.process().descendants().toList());
    assertThat(programs(servers)).containsExactlyInAnyOrder("java", "redis-server");
    Path data =
        dataFolders().stream()
            .filter(folder -> folder.toString().contains("ensuite-postgres-"))
            .findAny()
            .orElseThrow();
    ProcessHandle detached =
        ProcessHandle.of(Long.parseLong(Files.readAllLines(data.resolve("postmaster.pid")).get(0)))
            .orElseThrow();
    servers.add(detached);
    detached.descendants().forEach(servers::add);
    killAndFindNothing(jvm, servers);
  }

  @Test
  void mariaDbAndKafkaEndWithAKilledJvm() throws Exception {
    Files.createFile(dir.resolve("hold"));
    Jvm jvm = start(Large.class, List.of());
    jvm.awaitHolding();
    List<ProcessHandle> servers = jvm.process().descendants().toList();
    assertThat(programs(servers)).contains("mariadbd", "java");
    killAndFindNothing(jvm, servers);
  }

  @Test
  void theNextRunRemovesAKilledRunsTempDirsAndNoLiveOnes() throws Exception {
    Path hold = Files.createFile(dir.resolve("hold"));
    Jvm killed = start(Folder.class, List.of());
    Path left = Path.of(killed.awaitHolding().replaceFirst("(?s).*holding ([^\n]*).*", "$1"));
    Jvm beside = start(Folder.class, List.of());
    beside.awaitHolding();
    killed.process().destroyForcibly().waitFor();
    assertThat(left).exists();

    Files.delete(hold);
    beside.assertPasses();
    start(Folder.class, List.of()).assertPasses();
    assertThat(dataFolders()).isEmpty();
  }

  @Test
  void aFolderThatForbidsProgramsIsNamedWithTheSettingThatMendsIt() throws Exception {
    String[] prefix = {
      "unshare",
      "-m",
      "sh",
      "-c",
      "mount -t tmpfs -o noexec none '" + temp() + "' && exec \"$@\"",
      "sh"
    };
    Assumptions.assumeTrue(
        Machine.program("unshare").isPresent()
            && new ProcessBuilder(Stream.concat(Stream.of(prefix), Stream.of("true")).toList())
                    .start()
                    .waitFor()
                == 0,
        "this user cannot mount a folder of its own");
    Jvm refused = start(Small.class, List.of(), prefix);
    assertThat(refused.process().waitFor()).isOne();
    assertThat(Files.readString(refused.log()))
        .contains("its file system is mounted noexec. Set ensuite.servers.folder");
    Path other =
        Files.setPosixFilePermissions(
            Files.createDirectory(dir.resolve("other")),
            PosixFilePermissions.fromString("rwxr-xr-x"));
    start(Small.class, List.of("-Densuite.servers.folder=" + other), prefix).assertPasses();
  }
}
