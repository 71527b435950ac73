package dev.ensuite.helpers.http;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Something that must hold for a request or a response. It serves in {@code verify}, and as a
 * condition on a stub. {@link HttpChecks} has the usual ones. Immutable.
 */
public final class HttpCheck {
  /** What a check saw. */
  record Finding(boolean holds, boolean present, String found) {}

  private final String expected;
  private final Function<RecordedMessage, Finding> look;

  HttpCheck(String expected, Function<RecordedMessage, Finding> look) {
    this.expected = expected;
    this.look = look;
  }

  /**
   * Makes a check of your own from an assertion of any library.
   *
   * @param expected completes "expected …", as in "a signed body"
   * @param assertion throws an {@link AssertionError} for a mismatch
   */
  public static HttpCheck of(String expected, Consumer<RecordedMessage> assertion) {
    requireNonNull(assertion, "assertion");
    return new HttpCheck(
        requireNonNull(expected, "expected"),
        message -> {
          assertion.accept(message);
          return new Finding(true, true, "just that");
        });
  }

  /** Returns the check that holds when this one does not. */
  public HttpCheck negate() {
    return new HttpCheck(
        "not (" + expected + ")",
        message -> {
          Finding finding = lookAt(message);
          return new Finding(!finding.holds, finding.present, finding.found);
        });
  }

  /** Returns a check that also holds when the header, JSON path or other part is absent. */
  public HttpCheck ifPresent() {
    return new HttpCheck(
        expected + ", if present",
        message -> {
          Finding finding = lookAt(message);
          return new Finding(finding.holds || !finding.present, finding.present, finding.found);
        });
  }

  private Finding lookAt(RecordedMessage message) {
    try {
      return look.apply(message);
    } catch (AssertionError e) {
      return new Finding(false, true, String.valueOf(e.getMessage()).strip());
    }
  }

  static List<String> mismatches(RecordedMessage message, List<HttpCheck> checks) {
    List<String> mismatches = new ArrayList<>();
    for (HttpCheck check : checks) {
      Finding finding = check.lookAt(message);
      if (!finding.holds) {
        mismatches.add("expected " + check.expected + "; found: " + finding.found);
      }
    }
    return mismatches;
  }

  /** Returns what the check expects. */
  @Override
  public String toString() {
    return expected;
  }
}
