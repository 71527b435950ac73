package dev.ensuite.internal.subtest;

import static java.util.Objects.requireNonNullElse;

import dev.ensuite.internal.config.NamePattern;
import dev.ensuite.internal.tree.Reporter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Records what a subtest and those below it report, to be played to a real reporter or not. */
final class Tape implements Reporter {
  private final String name;
  private final boolean isGroup;
  private final boolean top;

  // Guarded by this.
  private final List<Tape> subtests = new ArrayList<>();
  private @Nullable String skipReason;
  private @Nullable Ending ending;

  Tape(String name, boolean isGroup, boolean top) {
    this.name = name;
    this.isGroup = isGroup;
    this.top = top;
  }

  String name() {
    return name;
  }

  /** Whether it is this subtest's own group that holds it back. */
  boolean isTop() {
    return top;
  }

  @Override
  public synchronized Reporter subtest(String subtest, boolean subtestIsGroup) {
    Tape tape = new Tape(subtest, subtestIsGroup, false);
    subtests.add(tape);
    return tape;
  }

  @Override
  public synchronized void skipped(String reason) {
    skipReason = reason;
  }

  @Override
  public synchronized void finished(Ending last) {
    ending = last;
  }

  synchronized void playTo(Reporter group) {
    Reporter real = group.subtest(name, isGroup);
    if (ending == null) {
      real.skipped(requireNonNullElse(skipReason, "it did not end"));
      return;
    }
    real.started();
    subtests.forEach(subtest -> subtest.playTo(real));
    real.finished(ending);
  }

  /** Gives the path and the ending of each scope that has ended, children first. */
  synchronized void forEachEnding(String above, BiConsumer<String, Ending> action) {
    String path = above + "/" + NamePattern.escape(name);
    subtests.forEach(subtest -> subtest.forEachEnding(path, action));
    if (ending != null) {
      action.accept(path, ending);
    }
  }
}
