package example.benchmarks.engines;

import example.benchmarks.Jvm;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One engine with one kind of work, compiled and ready to be timed. */
final class Contender {
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+)");

  final Peer peer;
  final List<Double> seconds = new ArrayList<>();
  final List<Double> megabytes = new ArrayList<>();
  private final Work work;
  private final Path dir;

  Contender(Work work, Peer peer, Path root) throws IOException {
    this.work = work;
    this.peer = peer;
    this.dir =
        Files.createDirectories(
            root.resolve(work.title().replaceAll("\\W+", "-")).resolve(peer.name()));
    compile();
    Files.write(
        dir.resolve("arguments"), arguments().stream().map(word -> '"' + word + '"').toList());
  }

  private static void tool(String name, List<String> arguments) {
    if (ToolProvider.findFirst(name)
            .orElseThrow()
            .run(System.out, System.err, arguments.toArray(String[]::new))
        != 0) {
      throw new IllegalStateException(name + " failed");
    }
  }

  private void compile() throws IOException {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-d",
                dir.resolve("classes").toString(),
                "-cp",
                System.getProperty("java.class.path")));
    for (Map.Entry<String, String> source : Sources.of(work, peer).entrySet()) {
      arguments.add(
          Files.writeString(dir.resolve(source.getKey() + ".java"), source.getValue()).toString());
    }
    tool("javac", arguments);
    if (peer == Peer.FLOOR) {
      Path services = Files.createDirectories(dir.resolve("classes/META-INF/services"));
      Files.writeString(
          services.resolve("org.junit.platform.engine.TestEngine"), FloorEngine.class.getName());
    }
  }

  private List<String> arguments() throws IOException {
    List<String> words =
        new ArrayList<>(
            List.of(
                "-cp",
                String.join(File.pathSeparator, classPath()),
                "-Dsubtests=" + work.subtests()));
    if (work.blockMillis() > 0) {
      words.add("-Densuite.parallelism=" + Work.CAP);
      Stream.of(
              "enabled=true",
              "mode.default=concurrent",
              "config.strategy=fixed",
              "config.fixed.parallelism=" + Work.CAP,
              "config.fixed.max-pool-size=" + Work.CAP,
              "config.executor-service=worker_thread_pool")
          .forEach(setting -> words.add("-Djunit.jupiter.execution.parallel." + setting));
    }
    words.add((peer == Peer.TESTNG ? TestNgMain.class : PlatformMain.class).getName());
    words.addAll(
        work.scan()
            ? List.of("work")
            : IntStream.range(0, work.suites()).mapToObj(i -> "work.S" + i).toList());
    return words;
  }

  private List<String> classPath() throws IOException {
    List<String> all = Jvm.classPath();
    List<String> entries = new ArrayList<>(List.of(dir.resolve("classes").toString(), all.get(0)));
    for (String entry : all) {
      if (entry.matches(".*/(" + peer.jars + ")[^/]*(\\.jar|/target/classes)")) {
        entries.add(entry.endsWith(".jar") ? entry : packed(entry));
      }
    }
    for (int i = 0; work.scan() && i < 200; i++) {
      entries.add(library(i).toString());
    }
    return entries;
  }

  /** Users get the engine as a jar. */
  private String packed(String folder) {
    String jar = dir.resolve("engine.jar").toString();
    tool("jar", List.of("cf", jar, "-C", folder, "."));
    return jar;
  }

  private Path library(int number) throws IOException {
    Path jar = dir.resolveSibling("library" + number + ".jar");
    byte[] content = Files.readAllBytes(dir.resolve("classes/work/S0.class"));
    try (JarOutputStream out =
        new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)))) {
      for (int i = 0; i < 300; i++) {
        out.putNextEntry(new JarEntry("library" + number + "/C" + i + ".class"));
        out.write(content);
      }
    }
    return jar;
  }

  /** Runs a whole JVM, and checks that every body and hook ran and every test passed. */
  void measure() throws IOException, InterruptedException {

    long start = System.nanoTime();
    String output = Jvm.run("@" + dir.resolve("arguments"));
    seconds.add((System.nanoTime() - start) / 1e9);
    Matcher peak = PEAK.matcher(output);
    if (output.lines().noneMatch(work.tally(peer)::equals) || !peak.find()) {
      throw new IllegalStateException(
          peer.label + " should have printed '" + work.tally(peer) + "':\n" + output);
    }
    megabytes.add(Long.parseLong(peak.group(1)) / 1024.0);
  }
}
