package dev.ensuite.helpers.expect;

import dev.ensuite.Action;
import dev.ensuite.Condition;

/**
 * Any assertion library behind Java's {@code assert}, for production code: {@code assert
 * Invariant.holds(() -> assertThat(stock).isNotNegative())}. Without {@code -ea} the statement is
 * not run, so neither this class nor the library is loaded.
 */
public final class Invariant {
  private Invariant() {}

  /**
   * Returns true, or throws what the assertion threw. A checked exception becomes the cause of an
   * {@link AssertionError}.
   */
  public static boolean holds(Action assertion) {
    try {
      assertion.run();
      return true;
    } catch (RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new AssertionError("The invariant threw " + e, e);
    }
  }

  /** Like {@link #holds(Action)}, and false is a failure too. */
  public static boolean holds(Condition condition) {
    Action assertion =
        () -> {
          if (!condition.holds()) {
            throw new AssertionError("The invariant is false");
          }
        };
    return holds(assertion);
  }
}
