package dev.ensuite;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A child JVM on the tests' own class path. */
record Jvm(Process process, Path log) {
  static Jvm start(Path dir, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(List.of(arguments));
    Path log = Files.createTempFile(dir, "jvm", ".log");
    return new Jvm(
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start(),
        log);
  }

  int exitCode() throws IOException, InterruptedException {
    boolean exited = process.waitFor(60, TimeUnit.SECONDS);
    process.destroyForcibly();
    assertThat(exited).as("exited; output: %s", output()).isTrue();
    return process.exitValue();
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  void awaitOutput(String text) throws IOException, InterruptedException {
    for (int i = 0; i < 1200 && process.isAlive() && !output().contains(text); i++) {
      Thread.sleep(50);
    }
    assertThat(output()).contains(text);
  }
}
