package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.TestScope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** For tests that run a suite in a JVM of its own, with a temporary folder of its own. */
abstract class SeparateJvms {
  record Jvm(Process process, Path log) {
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

  Path temp() throws IOException {
    Files.setPosixFilePermissions(dir, PosixFilePermissions.fromString("rwxr-xr-x"));
    return Files.setPosixFilePermissions(
        Files.createDirectories(dir.resolve("temp dir")),
        PosixFilePermissions.fromString("rwxrwxrwx"));
  }

  Jvm start(Class<?> suite, String classPath, List<String> settings, String... prefix)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(prefix));
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            classPath,
            "-Djava.io.tmpdir=" + temp(),
            "-Dhold=" + dir.resolve("hold"),
            "-XX:TieredStopAtLevel=1"));
    command.addAll(settings);
    command.addAll(List.of(Ensuite.class.getName(), suite.getName()));
    Path log = Files.createTempFile(dir, "jvm", ".log");
    return new Jvm(
        new ProcessBuilder(command)
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start(),
        log);
  }

  Jvm start(Class<?> suite, List<String> settings, String... prefix) throws IOException {
    return start(suite, System.getProperty("java.class.path"), settings, prefix);
  }

  /** Says that it is holding, and goes on until the file {@code hold} is removed. */
  static void hold(TestScope t, Object what) throws InterruptedException {
    System.out.println("holding " + what);
    while (Files.exists(Path.of(t.config("hold").orElseThrow()))) {
      Thread.sleep(20);
    }
  }

  List<Path> dataFolders() throws IOException {
    try (Stream<Path> entries = Files.list(temp())) {
      return entries
          .filter(entry -> !entry.getFileName().toString().startsWith("ensuite-cache-"))
          .toList();
    }
  }

  static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
