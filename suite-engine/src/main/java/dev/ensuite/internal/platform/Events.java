package dev.ensuite.internal.platform;

import dev.ensuite.internal.output.OutputBuffer;
import dev.ensuite.internal.output.Sink;
import dev.ensuite.internal.output.StandardStreams;
import dev.ensuite.internal.scope.Failures;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.EngineExecutionListener;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestExecutionResult;

/**
 * The Platform's listener, called by one thread at a time. Tools give output to whichever test
 * finishes next, so printing a test's output and finishing it are one move.
 */
final class Events {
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
    return skip == null ? TestExecutionResult.successful() : TestExecutionResult.aborted(skip);
  }

  synchronized void registered(TestDescriptor descriptor) {
    listener.dynamicTestRegistered(descriptor);
  }

  synchronized void skipped(TestDescriptor descriptor, String reason) {
    listener.executionSkipped(descriptor, reason);
  }

  synchronized void started(TestDescriptor descriptor) {
    listener.executionStarted(descriptor);
  }

  synchronized void finished(
      TestDescriptor descriptor, TestExecutionResult result, @Nullable OutputBuffer output) {
    if (output != null) {
      output.copyTo(streams);
    }
    listener.executionFinished(descriptor, result);
  }
}
