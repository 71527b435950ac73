package dev.ensuite.internal.subtest;

import static java.util.Objects.requireNonNullElse;

import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.Messages;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.tree.Reporter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Lets tools hear of each subtest once, however often its group runs. From the moment that another
 * try looks possible, reports are held back until the try is over. A subtest that tools heard of
 * before that moment runs unheard in later tries. Safe on any thread.
 */
final class SubtestReports {
  // All guarded by this.
  private final Set<String> told = new HashSet<>();
  private final List<Tape> tapes = new ArrayList<>();
  private boolean holding;

  synchronized void holdBack() {
    holding = true;
  }

  synchronized Reporter subtest(Reporter group, String name, boolean isGroup) {
    if (!holding && told.add(name)) {
      return group.subtest(name, isGroup);
    }
    Tape tape = new Tape(name, isGroup, true);
    tapes.add(tape);
    return tape;
  }

  /** Drops a try that has failed, and returns what its subtests printed and how they failed. */
  synchronized OutputBuffer discard(String path) {
    OutputBuffer text = new OutputBuffer();
    for (Tape tape : tapes) {
      tape.forEachEnding(
          path,
          (subtest, ending) -> {
            copyOutput(ending, text);
            for (Throwable failure : ending.failures()) {
              text.text(
                  false,
                  Messages.withTrace(subtest + " failed:", failure) + System.lineSeparator());
            }
          });
    }
    tapes.clear();
    holding = false;
    return text;
  }

  /** Reports the last try. The failures of unheard subtests become the group's own. */
  synchronized Reporter.Ending release(Reporter group, String path, Reporter.Ending own) {
    if (tapes.isEmpty()) {
      return own;
    }
    List<Throwable> failures = new ArrayList<>(own.failures());
    OutputBuffer output = requireNonNullElse(own.output(), new OutputBuffer());
    for (Tape tape : tapes) {
      if (!told.contains(tape.name())) {
        tape.playTo(group);
        continue;
      }
      tape.forEachEnding(
          path,
          (subtest, ending) -> {
            copyOutput(ending, output);
            for (Throwable failure : ending.failures()) {
              failures.add(
                  Failures.explained(subtest + " failed when its group ran again: ", failure));
            }
          });
    }
    return new Reporter.Ending(failures, own.skip(), output, own.flaky());
  }

  private static void copyOutput(Reporter.Ending ending, OutputBuffer to) {
    if (ending.output() != null) {
      ending.output().copyTo(to);
    }
  }
}
