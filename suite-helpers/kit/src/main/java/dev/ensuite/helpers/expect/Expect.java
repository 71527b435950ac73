package dev.ensuite.helpers.expect;

import dev.ensuite.Action;
import dev.ensuite.Condition;
import dev.ensuite.TestScope;
import java.time.Duration;
import org.assertj.core.api.SoftAssertions;

/** Assertions that know their test. All but {@link #softly} throw an {@link AssertionError}. */
public final class Expect {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private Expect() {}

  /**
   * Returns all of AssertJ in soft form: a failed assertion fails {@code t} at once and goes on.
   * There is no {@code assertAll} to call.
   */
  public static SoftAssertions softly(TestScope t) {
    SoftAssertions soft = new SoftAssertions();
    soft.addAfterAssertionErrorCollected(t::error);
    return soft;
  }

  /**
   * Fails with each difference unless both texts hold the same JSON. The order of keys and the
   * spelling of numbers do not count. JsonUnit's placeholders work in {@code expected}.
   */
  public static void sameJson(String expected, String actual) {
    Documents.compare(
        "JSON", Documents.json("expected", expected), Documents.json("actual", actual));
  }

  /**
   * Like {@link #sameJson}, for one or several YAML documents. Scalars follow YAML 1.2, so {@code
   * no} is text. Keys are compared as text.
   */
  public static void sameYaml(String expected, String actual) {
    Documents.compare("YAML", YamlTree.read("expected", expected), YamlTree.read("actual", actual));
  }

  /** Like {@link #eventually(TestScope, Duration, Action)}, for five seconds. */
  public static void eventually(TestScope t, Action assertion) {
    eventually(t, PATIENCE, assertion);
  }

  /** Like {@link #eventually(TestScope, Duration, Condition)}, for five seconds. */
  public static void eventually(TestScope t, Condition condition) {
    eventually(t, PATIENCE, condition);
  }

  /**
   * Repeats an assertion on this thread, with {@code t}'s context, until it passes. When the time
   * or {@code t}'s deadline comes first, the last failure is the cause. An attempt that runs past
   * the time is interrupted, and fails. A soft failure inside it counts at once, so use thrown
   * ones.
   */
  public static void eventually(TestScope t, Duration within, Action assertion) {
    new Polling(t, within).until(assertion);
  }

  /** Like {@link #eventually(TestScope, Duration, Action)}, and false is a failure too. */
  public static void eventually(TestScope t, Duration within, Condition condition) {
    new Polling(t, within)
        .until(
            () -> {
              if (!condition.holds()) {
                throw new AssertionError("The condition is false");
              }
            });
  }

  /**
   * Watches a condition for the whole time, and fails as soon as it is true or throws. It also
   * fails if {@code t}'s deadline cuts the watch short.
   */
  public static void never(TestScope t, Duration during, Condition condition) {
    new Polling(t, during).watch(condition);
  }
}
