package dev.ensuite.helpers.http.internal.stubs;

import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Answerer;
import dev.ensuite.helpers.http.internal.message.Message;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.message.Urls;
import dev.ensuite.helpers.http.internal.message.Wire;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a fake peer's requests and replies are held to. Each check throws an {@link AssertionError}.
 */
public interface Contract {
  public boolean isEmpty();

  /** Judges the reply, or without one the request. */
  public List<String> mismatches(Request request, @Nullable Answer reply);

  default void verify(Request request) {
    hold("The request " + request, mismatches(request, null));
  }

  /** A broken connection is outside any contract, and a stream has no whole body to check. */
  default void verify(Request request, Answer reply) {
    if (!isEmpty() && reply.fault() == Answer.Fault.NONE && reply.stream() == null) {
      hold("The stub's " + reply.status() + " reply to " + request, mismatches(request, reply));
    }
  }

  /** Checks a route before any request comes, if it tells what it would answer, and to what. */
  default void verifyRoute(String method, String path, Answerer answerer) {
    if (!isEmpty() && answerer instanceof Answer reply && !(method + path).contains("*")) {
      URI uri = Urls.below(URI.create("http://127.0.0.1"), path);
      verify(
          new Request(
              method.toUpperCase(Locale.ROOT),
              uri,
              new Message(Map.of(), new byte[0], Wire.PLAIN),
              null),
          reply);
    }
  }

  private static void hold(String what, List<String> mismatches) {
    if (!mismatches.isEmpty()) {
      throw new AssertionError(
          what + " breaks the peer's contract:\n  " + String.join("\n  ", mismatches));
    }
  }
}
