package dev.ensuite.helpers.services;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.internal.Ports;
import java.io.IOException;
import java.net.Socket;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A look at a command's own loopback port.
 *
 * @param path what to GET, or null just to connect
 */
record Probe(@Nullable String path, int status) {
  private static final int TIMEOUT_MILLIS = 2000;

  Probe {
    if (path != null && !path.matches("/[!-~]*")) {
      throw new IllegalArgumentException(
          "The path '" + path + "' must start with / and be URL-encoded, as in /health.");
    }
  }

  /** A bare socket, so that no proxy setting or redirect can take the request elsewhere. */
  Optional<String> unmet(int port) {
    try (Socket socket = Ports.connect(port, TIMEOUT_MILLIS)) {
      if (path == null) {
        return Optional.empty();
      }
      socket
          .getOutputStream()
          .write(
              ("GET "
                      + path
                      + " HTTP/1.1\r\nHost: 127.0.0.1:"
                      + port
                      + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      String answer =
          new String(socket.getInputStream().readNBytes("HTTP/1.1 200".length()), UTF_8);
      return answer.matches("HTTP/1\\.. " + status)
          ? Optional.empty()
          : Optional.of("GET " + path + " answered '" + answer + "', not " + status);
    } catch (IOException e) {
      return Optional.of("port " + port + " gave " + e);
    }
  }
}
