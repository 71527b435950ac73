package dev.ensuite.helpers.services.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** Drains a process's output: keeps its end, and notes which awaited lines have come. */
final class ProcessOutput {
  private static final int KEPT = 64 * 1024;

  // All guarded by this, which is notified of each change.
  private final StringBuilder tail = new StringBuilder();
  private final StringBuilder line = new StringBuilder();
  private final List<Pattern> awaited;
  private boolean ended;
  private long total;

  ProcessOutput(List<Pattern> awaited) {
    this.awaited = new ArrayList<>(awaited);
  }

  void drain(InputStream stream) {
    try (Reader reader = new InputStreamReader(stream, UTF_8)) {
      char[] chunk = new char[4096];
      for (int length = reader.read(chunk); length >= 0; length = reader.read(chunk)) {
        add(chunk, length);
      }
    } catch (IOException e) {
      // The stream was closed as the process ended.
    }
    synchronized (this) {
      ended = true;
      notifyAll();
    }
  }

  private synchronized void add(char[] chunk, int length) {
    tail.append(chunk, 0, length);
    total += length;
    if (tail.length() > 2 * KEPT) {
      tail.delete(0, tail.length() - KEPT);
    }
    for (int i = 0; i < length && !awaited.isEmpty(); i++) {
      if (chunk[i] == '\n' || chunk[i] == '\r') {
        match();
        line.setLength(0);
      } else if (line.length() < KEPT) {
        line.append(chunk[i]);
      }
    }
    match(); // a prompt has no line end
    notifyAll();
  }

  private void match() {
    awaited.removeIf(pattern -> pattern.matcher(line).find());
  }

  synchronized Optional<String> unmet() {
    return awaited.stream()
        .findFirst()
        .map(
            pattern ->
                "no line of its output matched "
                    + pattern.pattern().replace("\\Q", "'").replace("\\E", "'"));
  }

  /** Returns early when an awaited line comes. */
  synchronized void pause(long millis) throws InterruptedException {
    int before = awaited.size();
    waitUntil(() -> awaited.size() < before, millis);
  }

  synchronized void awaitEnd(long millis) throws InterruptedException {
    waitUntil(() -> ended, millis);
  }

  private void waitUntil(BooleanSupplier done, long millis) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    while (!done.getAsBoolean() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  synchronized String text() {
    return tail.substring(Math.max(0, tail.length() - KEPT));
  }

  /** Returns how many chars have come. */
  synchronized long length() {
    return total;
  }

  synchronized String textFrom(long start) {
    return tail.substring(
        tail.length() - (int) Math.min(total - start, Math.min(tail.length(), KEPT)));
  }
}
