package dev.ensuite.helpers.http;

import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a fake peer's requests and replies are held to. Each method throws an {@link
 * AssertionError}.
 */
record Contract(List<HttpCheck> checks) {
  Contract and(HttpCheck check) {
    return new Contract(Stream.concat(checks.stream(), Stream.of(check)).toList());
  }

  void verify(RecordedRequest request) {
    hold("The request " + request, request);
  }

  /** A broken connection is outside any contract, and a stream has no whole body to check. */
  void verify(RecordedRequest request, Reply reply) {
    if (!checks.isEmpty() && reply.fault == Reply.Fault.NONE && reply.stream == null) {
      hold(
          "The stub's " + reply.status + " reply to " + request,
          new RecordedResponse(reply, request));
    }
  }

  /** Checks a route before any request comes, if it tells what it would answer, and to what. */
  void verifyRoute(String method, String path, Responder responder) {
    if (!checks.isEmpty() && responder instanceof Reply reply && !(method + path).contains("*")) {
      URI uri = Urls.below(URI.create("http://127.0.0.1"), path);
      verify(
          new RecordedRequest(
              method.toUpperCase(Locale.ROOT), uri, Map.of(), new byte[0], Wire.PLAIN, null),
          reply);
    }
  }

  private void hold(String what, RecordedMessage message) {
    List<String> mismatches = HttpCheck.mismatches(message, checks);
    if (!mismatches.isEmpty()) {
      throw new AssertionError(
          what + " breaks the peer's contract:\n  " + String.join("\n  ", mismatches));
    }
  }
}
