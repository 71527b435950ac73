package dev.ensuite.helpers.expect;

import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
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
 *
 * <p>As a helper field, it fills the suite's {@code @Mock}, {@code @Spy}, {@code @Captor} and
 * {@code @InjectMocks} fields anew for each test. Parallel tests on one instance are refused.
 */
public final class Mocks implements BeforeTest {
  /** Creates the helper. */
  public Mocks() {}

  @Override
  public Context beforeTest(Context ctx, TestScope t) throws ReflectiveOperationException {
    requireMockito();
    for (Object value :
        MockFields.fill(
            t,
            t.suite()
                .orElseThrow(
                    () ->
                        new IllegalStateException(
                            "Mocks needs a suite, and " + t + " has none.")))) {
      if (Mockito.mockingDetails(value).isMock()) {
        own(t, value);
      }
    }
    return ctx;
  }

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
