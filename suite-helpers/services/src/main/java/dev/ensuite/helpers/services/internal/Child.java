package dev.ensuite.helpers.services.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A process that cannot outlive this JVM. */
public final class Child {
  private static final int REPORTED_LINES = 40;
  private static final int START_ATTEMPTS = 5;

  /** A server that is ready, and its port. */
  public record Listening(Child child, int port) {}

  /** Makes the command for a server that is to listen on a port. */
  @FunctionalInterface
  public interface OnPort {
    ProcessBuilder command(int port) throws IOException;
  }

  private final Process process;
  private final Watchdog watchdog;
  private final ProcessOutput output;

  private Child(Process process, Watchdog watchdog, List<Pattern> awaitedLines) {
    this.process = process;
    this.watchdog = watchdog;
    this.output = new ProcessOutput(awaitedLines);
  }

  /** {@code signal} is what the tree is sent first if the JVM dies. */
  public static Child start(ProcessBuilder builder, List<Pattern> awaitedLines, String signal)
      throws IOException {
    Programs.requireProgram(builder);
    Watchdog watchdog = Watchdog.forProcess(signal);
    Child child;
    try {
      child =
          new Child(
              builder
                  .command(Programs.inOwnGroup(builder.command()))
                  .redirectErrorStream(true)
                  .start(),
              watchdog,
              awaitedLines);
      watchdog.guard(child.process.pid());
    } catch (IOException | RuntimeException e) {
      watchdog.close();
      throw e;
    }
    Steps.startDaemon(
        "ensuite-output " + child.process.pid(),
        () -> child.output.drain(child.process.getInputStream()));
    return child;
  }

  /**
   * Starts a server and waits for its line. If another process takes the port first, tries again.
   */
  public static Listening listen(String name, OnPort server, String readyLine, String signal)
      throws IOException, InterruptedException {
    for (int attempt = 1; ; attempt++) {
      int port = Ports.free();
      Child child =
          start(server.command(port), List.of(Pattern.compile(Pattern.quote(readyLine))), signal);
      try {
        child.awaitReady(name, Duration.ofSeconds(60), Optional::empty);
        return new Listening(child, port);
      } catch (RuntimeException | InterruptedException e) {
        boolean retry = attempt < START_ATTEMPTS && child.lostItsPort();
        child.stop(Duration.ZERO);
        if (!retry) {
          throw e;
        }
      }
    }
  }

  /** Waits for the awaited lines, and then until {@code unmet} has no complaint. */
  public void awaitReady(String name, Duration limit, Supplier<Optional<String>> unmet)
      throws InterruptedException {
    long started = System.nanoTime();
    while (true) {
      boolean exited = !isAlive();
      if (exited) {
        output.awaitEnd(1000);
      }
      Optional<String> missing = output.unmet().or(unmet);
      if (exited && (missing.isPresent() || process.exitValue() != 0)) {
        throw new IllegalStateException(
            report(name + " exited with code " + process.exitValue() + " before it was ready"));
      }
      if (missing.isEmpty()) {
        return;
      }
      if (System.nanoTime() - started > limit.toNanos()) {
        throw new IllegalStateException(
            report(name + " was not ready after " + limit.toMillis() + " ms: " + missing.get()));
      }
      output.pause(output.unmet().isPresent() ? 10 : 25);
    }
  }

  public boolean lostItsPort() {
    String text = output().toLowerCase(Locale.ROOT);
    return !isAlive()
        && (text.contains("already in use")
            || text.contains("eaddrinuse")
            || text.contains("address in use"));
  }

  void feed(InputStream input) throws IOException, InterruptedException {
    try (OutputStream in = process.getOutputStream()) {
      input.transferTo(in);
    } catch (IOException e) {
      // If the program has failed, its output says more than the broken pipe.
      if (!awaitExit(Duration.ofSeconds(5)) || process.exitValue() == 0) {
        throw e;
      }
    }
  }

  boolean awaitExit(Duration limit) throws InterruptedException {
    boolean exited = process.waitFor(limit.toNanos(), TimeUnit.NANOSECONDS);
    output.awaitEnd(exited ? 1000 : 0);
    return exited;
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public OptionalInt exitCode() {
    return isAlive() ? OptionalInt.empty() : OptionalInt.of(process.exitValue());
  }

  public String output() {
    return output.text();
  }

  /** Completes a sentence with the last lines of output. */
  public String report(String sentence) {
    List<String> lines = output().lines().toList();
    List<String> last = lines.subList(Math.max(0, lines.size() - REPORTED_LINES), lines.size());
    return sentence
        + (last.isEmpty()
            ? ". It wrote nothing."
            : ". Its last output:\n  " + String.join("\n  ", last));
  }

  /** Sends the tree SIGTERM, and kills what is left after the grace. */
  public void stop(Duration grace) {
    long deadline = System.nanoTime() + grace.toNanos();
    List<ProcessHandle> tree = new ArrayList<>();
    if (isAlive()) {
      // By handle: Process.destroy() would close the pipe that the last words go to.
      tree.add(process.toHandle());
      process.descendants().forEach(tree::add);
    }
    if (!grace.isZero()) {
      tree.forEach(ProcessHandle::destroy);
      awaitGone(tree, deadline);
    }
    tree.forEach(ProcessHandle::destroyForcibly);
    Programs.awaitExit(process, Duration.ofSeconds(10));
    watchdog.close(); // it takes the rest of the process group
    awaitGone(tree, System.nanoTime() + TimeUnit.SECONDS.toNanos(2));
    try {
      output.awaitEnd(1000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Leaves the stop to the watchdog, which sends the signal given at the start. */
  public void signal() {
    watchdog.close();
    Programs.awaitExit(process, Duration.ofSeconds(10));
  }

  // An orphan that nobody reaps counts as alive, but has no command any more.
  private static void awaitGone(List<ProcessHandle> tree, long deadline) {
    while (deadline - System.nanoTime() > 0
        && tree.stream()
            .anyMatch(member -> member.isAlive() && member.info().command().isPresent())) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
    }
  }
}
