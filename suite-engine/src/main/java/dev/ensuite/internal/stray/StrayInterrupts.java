package dev.ensuite.internal.stray;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestStats;
import dev.ensuite.internal.failure.Frames;
import dev.ensuite.internal.tree.ScopeNode;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Serial tests share a thread, so an interrupt that is meant for one that has ended would hit the
 * next. All that tells them apart is the sender: who started it, and whose code it runs.
 */
final class StrayInterrupts {
  private StrayInterrupts() {}

  /**
   * Returns the test that has ended and is behind the calling thread's interrupt, if there is one.
   */
  static @Nullable String endedSender(Thread target) {
    ScopeNode owner = ScopeNode.current();
    if (owner != null) {
      return owner.hasEnded() && !owner.isStep() ? owner.toString() : null;
    }
    StackTraceElement[] frames = new Throwable().getStackTrace();
    ScopeNode starter = Origins.ofThisThread();
    boolean pooled = Frames.areOfPool(frames);
    List<ScopeNode> running = Suspects.running();
    if (starter != null && starter.hasEnded() && !pooled && Suspects.wrote(starter, frames)) {
      return starter.toString();
    }
    if (running.stream().anyMatch(test -> Suspects.wrote(test, frames))) {
      return null;
    }
    if (starter == null || !starter.hasEnded()) {
      return endedAuthor(running, frames, target);
    }
    // A library starts its timer's thread for the first test that needs it, and then serves all.
    Set<String> libraries = packages(frames);
    Stream.concat(Stream.of(starter), running.stream())
        .map(ScopeNode::method)
        .filter(Objects::nonNull)
        .forEach(method -> libraries.remove(method.getDeclaringClass().getPackageName()));
    if (!pooled) {
      libraries.retainAll(packages(target.getStackTrace()));
    }
    return libraries.isEmpty() ? starter.toString() : null;
  }

  /** Looks for the code of an earlier test of a running suite, which no running test has called. */
  private static @Nullable String endedAuthor(
      List<ScopeNode> running, StackTraceElement[] frames, Thread target) {
    for (ScopeNode test : running) {
      Class<?> type = requireNonNull(test.method()).getDeclaringClass();
      for (TestStats sibling : requireNonNull(test.parent()).results().subtests()) {
        if (Frames.show(frames, type, sibling.name())
            && !Frames.show(target.getStackTrace(), type, sibling.name())) {
          return sibling.path();
        }
      }
    }
    return null;
  }

  private static Set<String> packages(StackTraceElement[] frames) {
    return Arrays.stream(frames)
        .filter(frame -> !Frames.isJdk(frame) && !Frames.isEngine(frame))
        .map(frame -> frame.getClassName().replaceFirst("\\.?[^.]*$", ""))
        .collect(Collectors.toCollection(HashSet::new));
  }
}
