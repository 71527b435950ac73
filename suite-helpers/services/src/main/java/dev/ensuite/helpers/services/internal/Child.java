package dev.ensuite.helpers.services.internal;

import dev.ensuite.helpers.services.spi.Patience;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A process that cannot outlive this JVM. */
public final class Child {
  private static final int REPORTED_LINES = 40;
  private static final int SHOWN_LINES = 200;
  private static final int LOOKS = 10;
  private static final Patience SILENCE = Patience.ofMillis(30);

  private final Process process;
  private final Watchdog watchdog;
  private final ProcessOutput output;
  private final String signal;

  private Child(Process process, Watchdog watchdog, List<Pattern> awaitedLines, String signal) {
    this.signal = signal;
    this.process = process;
    this.watchdog = watchdog;
    this.output = new ProcessOutput(awaitedLines);
  }

  /** {@code signal} asks the tree to exit, at the stop or if the JVM dies. */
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
              awaitedLines,
              signal);
      watchdog.guard(child.process.pid());
    } catch (IOException | RuntimeException e) {
      watchdog.close();
      throw e;
    }
    Daemons.start(
        "ensuite-output " + child.process.pid(),
        () -> child.output.drain(child.process.getInputStream()));
    return child;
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

  /** Feeds the program, waits for its exit, and returns its output if it has succeeded. */
  public String finish(String name, InputStream input, Duration limit)
      throws IOException, InterruptedException {
    // On a thread of its own, as a program that does not read must not outlast the limit.
    FutureTask<Long> feeding =
        new FutureTask<>(
            () -> {
              try (OutputStream in = process.getOutputStream()) {
                return input.transferTo(in);
              }
            });
    Daemons.start("ensuite-input " + process.pid(), feeding);
    if (!process.waitFor(limit.toNanos(), TimeUnit.NANOSECONDS)) {
      throw new IOException(report(name + " had not ended after " + limit.toMillis() + " ms"));
    }
    output.awaitEnd(1000);
    if (process.exitValue() != 0) {
      throw new IOException(report(name + " failed with code " + process.exitValue()));
    }
    try {
      feeding.get(5, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException(report(name + " did not get all of its input"), e);
    }
    return output();
  }

  public String lastLine() {
    return output().lines().reduce("no output yet", (before, line) -> line);
  }

  /** Returns a mark for {@link #linesSince}. */
  public long outputLength() {
    return output.length();
  }

  /**
   * Returns the last lines that it has written since the mark, those still in the pipe among them.
   */
  public List<String> linesSince(long mark) throws InterruptedException {
    // A short silence shows that the thread which reads has caught up.
    long seen = -1;
    for (int looks = 0; looks < LOOKS && seen != output.length(); looks++) {
      seen = output.length();
      output.awaitEnd(SILENCE.duration().toMillis());
    }
    List<String> lines = output.textFrom(mark).lines().toList();
    return lines.subList(Math.max(0, lines.size() - SHOWN_LINES), lines.size());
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

  /** Sends the tree its signal, and kills what is left after the grace. */
  public void stop(Duration grace) {
    long deadline = System.nanoTime() + grace.toNanos();
    List<ProcessHandle> tree = new ArrayList<>();
    if (isAlive()) {
      // By handle: Process.destroy() would close the pipe that the last words go to.
      tree.add(process.toHandle());
      process.descendants().forEach(tree::add);
    }
    if (!grace.isZero() && !signal.equals("KILL")) {
      if (signal.equals("TERM") || !watchdog.send(signal, tree)) {
        tree.forEach(ProcessHandle::destroy);
      }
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

  private static void awaitGone(List<ProcessHandle> tree, long deadline) {
    while (deadline - System.nanoTime() > 0 && tree.stream().anyMatch(Sentry::runs)) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(2));
    }
  }
}
