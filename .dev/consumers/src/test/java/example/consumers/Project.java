package example.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A copy of a small project, built by the Maven that runs these tests. */
record Project(Path dir) {
  private static final Path SOURCES = Path.of("src/projects").toAbsolutePath();

  static Project copy(String name, Path dir) throws IOException {
    Path from = SOURCES.resolve(name).normalize();
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path to = dir.resolve(from.relativize(file));
        Files.createDirectories(to.getParent());
        Files.copy(file, to);
      }
    }
    return new Project(dir);
  }

  Build maven(String... arguments) throws Exception {
    return shell("mvn \"$@\"", arguments);
  }

  /** Runs a line in which {@code mvn} and {@code gradle} see the staged jars. */
  Build shell(String line, String... arguments) throws Exception {
    for (Path report : Build.reports(dir)) {
      Files.delete(report);
    }
    Path log = dir.resolve("build.log");
    Process process = launcher(line, arguments).redirectOutput(log.toFile()).start();
    boolean ended = process.waitFor(10, TimeUnit.MINUTES);
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    assertThat(ended).as("Maven ended; output: %s", Files.readString(log)).isTrue();
    return Build.read(process.exitValue(), Files.readString(log), dir);
  }

  ProcessBuilder launcher(String line, String... arguments) {
    String mvn =
        "mvn() { \"$MAVEN/bin/mvn\" -B -ntp -gs \"$SETTINGS\" -Dmaven.repo.local=\"$STAGED\""
            + " -Densuite.version=\"$VERSION\" \"$@\"; }; "
            + "gradle() { JAVA_HOME=\"$JDK\" \"$GRADLE_HOME/bin/gradle\" -g \"$STAGED/../gradle\""
            + " -Dmaven.repo.local=\"$STAGED\" \"$@\"; }; ";
    List<String> command = new ArrayList<>(List.of("sh", "-c", mvn + line, "sh"));
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(dir.toFile()).redirectErrorStream(true);
    Map<String, String> environment = builder.environment();
    environment.remove("MAVEN_PROJECTBASEDIR");
    environment.remove("MAVEN_BASEDIR");
    environment.put("JDK", System.getProperty("java.home"));
    environment.put("MAVEN", System.getProperty("maven.home"));
    environment.put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    environment.put("SETTINGS", SOURCES.resolve("settings.xml").toString());
    environment.put("STAGED", System.getProperty("staged.repository"));
    environment.put("VERSION", System.getProperty("ensuite.version"));
    environment.put(
        "LOCAL_REPOSITORY", Path.of(System.getProperty("local.repository")).toUri().toString());
    return builder;
  }
}
