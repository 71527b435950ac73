package dev.ensuite.helpers.http.internal.stubs;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.http.internal.message.Answerer;
import dev.ensuite.helpers.http.internal.message.Request;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A route or a queued reply.
 *
 * @param conditions returns those that a request does not meet
 * @param fixed whether it is a route that runs no code of the user's, to match or to answer
 * @param origin has the stack of the call that made it
 */
public record Stub(
    String label,
    Function<Request, List<String>> conditions,
    Answerer responder,
    boolean fixed,
    Throwable origin) {
  public Stub(
      String label, Function<Request, List<String>> conditions, Answerer responder, boolean fixed) {
    this(label, conditions, requireNonNull(responder, "reply"), fixed, new Throwable());
  }

  /** From the user's line on. */
  StackTraceElement[] stack() {
    return Stream.of(origin.getStackTrace())
        .dropWhile(
            frame ->
                frame.getClassName().equals(Stub.class.getName())
                    || frame.getClassName().equals("dev.ensuite.helpers.http.MockServer"))
        .toArray(StackTraceElement[]::new);
  }

  public List<String> mismatches(Request request) {
    return conditions.apply(request);
  }

  /** Says why nothing answered, through the stub that came closest. */
  static AssertionError unexpected(Request request, List<Stub> stubs) {
    Comparator<Stub> nearestFirst =
        Comparator.<Stub>comparingInt(stub -> stub.mismatches(request).size())
            .thenComparingInt(stub -> -stub.pairsSharedWith(request.toString()));
    Optional<Stub> nearest = stubs.stream().min(nearestFirst);
    AssertionError error =
        new AssertionError(
            "Unexpected request "
                + request
                + ". "
                + nearest
                    .map(
                        stub ->
                            "The nearest stub is "
                                + stub.label
                                + ":\n  "
                                + String.join("\n  ", stub.mismatches(request)))
                    .orElse(
                        "No stub is waiting. Add a route, enqueue a reply, or set a fallback."));
    nearest.ifPresent(stub -> error.setStackTrace(stub.stack()));
    return error;
  }

  /**
   * A cheap likeness: how many pairs of neighbouring characters the text has too, less the others.
   */
  private int pairsSharedWith(String text) {
    return IntStream.range(1, label.length())
        .map(i -> text.contains(label.substring(i - 1, i + 1)) ? 1 : -1)
        .sum();
  }
}
