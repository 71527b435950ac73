package dev.ensuite.helpers.http;

import dev.ensuite.TestStats;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** What the tests of this package share. */
final class Calls {
  static final Duration PATIENCE = Duration.ofSeconds(30);

  private Calls() {}

  static HttpTarget to(MockServer server) {
    return HttpTarget.of(server.url(), server.client());
  }

  static String text(MockServer server, String path) throws Exception {
    return to(server).get(path).text();
  }

  /** Sends bytes as they are, one to a character, and returns all that comes back. */
  static String raw(MockServer server, String request) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", server.url().getPort())) {
      socket.getOutputStream().write(request.getBytes(StandardCharsets.ISO_8859_1));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** Every failure in a tree of results, as its scope's name and its message. */
  static List<String> failures(TestStats stats) {
    return Stream.concat(
            stats.failures().stream().map(failure -> stats.name() + ": " + failure.getMessage()),
            stats.subtests().stream().flatMap(subtest -> failures(subtest).stream()))
        .toList();
  }
}
