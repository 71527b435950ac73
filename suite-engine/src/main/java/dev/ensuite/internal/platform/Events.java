package dev.ensuite.internal.platform;

import dev.ensuite.internal.config.XmlText;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.output.Sink;
import dev.ensuite.internal.output.StandardStreams;
import dev.ensuite.internal.stray.TestThread;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.EngineExecutionListener;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.reporting.ReportEntry;

/**
 * The Platform's listener, called by one thread at a time. Tools give output to whichever test
 * finishes next, so printing a test's output and finishing it are one move.
 */
public final class Events {
  /** The key of the report entry that marks a pass after a failure. */
  public static final String FLAKY = "flaky";

  private final List<Throwable> lost = new ArrayList<>();
  private final EngineExecutionListener listener;
  private final Sink streams = StandardStreams.real();

  Events(EngineExecutionListener listener) {
    this.listener = listener;
  }

  static TestExecutionResult result(
      String name, List<Throwable> failures, @Nullable Throwable skip) {
    if (!failures.isEmpty()) {
      return TestExecutionResult.failed(Failures.combine(name, failures));
    }
    return skip == null
        ? TestExecutionResult.successful()
        : TestExecutionResult.aborted(StandIns.orItself(skip));
  }

  void registered(TestDescriptor descriptor) {
    tell(() -> listener.dynamicTestRegistered(descriptor));
  }

  void skipped(TestDescriptor descriptor, String reason) {
    tell(() -> listener.executionSkipped(descriptor, XmlText.escape(reason)));
  }

  void started(TestDescriptor descriptor) {
    tell(() -> listener.executionStarted(descriptor));
  }

  void flaky(TestDescriptor descriptor) {
    ReportEntry entry = ReportEntry.from(FLAKY, "passed after a failure");
    tell(() -> listener.reportingEntryPublished(descriptor, entry));
  }

  void finished(
      TestDescriptor descriptor, TestExecutionResult result, @Nullable OutputBuffer output) {
    tell(
        () -> {
          try {
            if (output != null) {
              output.copyTo(streams);
            }
          } finally {
            listener.executionFinished(descriptor, result);
          }
          if (result.getStatus() == TestExecutionResult.Status.FAILED) {
            noteIfLost(descriptor, result.getThrowable().orElseThrow());
          }
        });
  }

  /** The launcher swallows what a tool throws on a failure that has stopped answering. */
  private void noteIfLost(TestDescriptor descriptor, Throwable failure) {
    if (!StandIns.isReadable(failure)) {
      lost.add(
          Failures.explained(
              descriptor.getLegacyReportingName() + " failed, and tools may have missed it: ",
              failure));
    }
  }

  private synchronized void tell(Runnable event) {
    TestThread.shielded(event);
  }

  /** Returns failures that the run must repeat. */
  synchronized List<Throwable> lost() {
    return List.copyOf(lost);
  }
}
