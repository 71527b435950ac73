package example.consumers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A process in watch mode, and what it prints. */
final class Watching implements AutoCloseable {
  private static final String END = "(its output has ended)";

  final Process process;
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  Watching(ProcessBuilder builder) throws IOException {
    process = builder.redirectErrorStream(true).start();
    Thread reader =
        new Thread(
            () -> {
              process.inputReader(UTF_8).lines().forEach(lines::add);
              lines.add(END);
            });
    reader.setDaemon(true);
    reader.start();
  }

  /** Returns all that is printed up to a line with the pattern in it. */
  String until(String pattern) throws InterruptedException {
    StringBuilder text = new StringBuilder();
    for (String line = ""; !line.matches(".*(" + pattern + ").*"); text.append(line).append('\n')) {
      line = lines.poll(3, TimeUnit.MINUTES);
      assertThat(line).as("a line with %s after:%n%s", pattern, text).isNotNull().isNotEqualTo(END);
    }
    return text.toString();
  }

  String nextRun() throws InterruptedException {
    return until("\\d+ passed, ");
  }

  void press(String keys) throws IOException {
    process.getOutputStream().write((keys + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  int exitCode() throws InterruptedException {
    assertThat(process.waitFor(1, TimeUnit.MINUTES)).as("it has ended: %s", lines).isTrue();
    return process.exitValue();
  }

  static void assertAllEnd(List<ProcessHandle> processes) throws InterruptedException {
    for (int i = 0; i < 1200 && processes.stream().anyMatch(SeparateJvms::runs); i++) {
      Thread.sleep(50);
    }
    assertThat(processes).isNotEmpty().noneMatch(SeparateJvms::runs);
  }

  @Override
  public void close() throws InterruptedException {
    List<ProcessHandle> all = process.descendants().toList();
    process.toHandle().destroy();
    all.stream()
        .filter(each -> each.info().command().orElse("").endsWith("java"))
        .forEach(ProcessHandle::destroy);
    process.waitFor(1, TimeUnit.MINUTES);
  }
}
