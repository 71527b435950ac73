package dev.ensuite.helpers.expect;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kit.internal.Libraries;
import dev.ensuite.helpers.kit.internal.Values;
import org.mockito.MockingDetails;
import org.mockito.Mockito;
import org.mockito.quality.Strictness;
import org.mockito.stubbing.Stubbing;

/**
 * Mockito mocks that belong to a scope. When the scope ends, a stub that no thread has used fails
 * it, unless the stub is lenient or the scope has already failed or been skipped. An unfinished
 * {@code verify} or {@code when} fails it too. This needs {@code org.mockito:mockito-core}.
 */
public final class Mocks {
  private Mocks() {}

  /** Returns a new mock that {@code t} owns. */
  public static <M> M mock(TestScope t, Class<M> type) {
    requireMockito();
    return own(t, Mockito.mock(type));
  }

  /** Gives {@code t} a mock or spy that was made with Mockito's own API, and returns it. */
  public static <M> M own(TestScope t, M mock) {
    requireMockito();
    if (!Mockito.mockingDetails(mock).isMock()) {
      throw new IllegalArgumentException(Values.show(mock) + " is not a Mockito mock or spy.");
    }
    AssertionError unused = new AssertionError();
    t.cleanup(() -> Audit.run(t, mock, unused.getStackTrace()));
    return mock;
  }

  private static void requireMockito() {
    Libraries.require("org.mockito.Mockito", "org.mockito:mockito-core", "Mocks");
  }

  private static final class Audit {
    static void run(TestScope t, Object mock, StackTraceElement[] madeAt) {
      Mockito.validateMockitoUsage();
      MockingDetails details = Mockito.mockingDetails(mock);
      StringBuilder unused = new StringBuilder();
      for (Stubbing stub : details.getStubbings()) {
        Strictness strictness =
            stub.getStrictness() != null
                ? stub.getStrictness()
                : details.getMockCreationSettings().getStrictness();
        if (!stub.wasUsed() && strictness != Strictness.LENIENT) {
          unused
              .append("\n  ")
              .append(stub.getInvocation())
              .append(' ')
              .append(stub.getInvocation().getLocation());
        }
      }
      if (!unused.isEmpty() && !t.failed() && !t.skipped()) {
        AssertionError failure =
            new AssertionError(
                "These stubs were never used. Remove them, or make them lenient:" + unused);
        failure.setStackTrace(madeAt);
        throw failure;
      }
    }
  }
}
