package dev.ensuite.helpers.testcontainers.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.ServedContainer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Answers for Ryuk. Nothing is left to reap, since the servers end with this JVM. */
final class Reaper {
  private static final int PORT = 8080;

  private Reaper() {}

  static void serve(ServedContainer container) throws IOException {
    ServerSocket door =
        container.scope().manage(new ServerSocket(0, 8, InetAddress.getByName(DockerApi.HOST)));
    Background.accept(
        door,
        client -> {
          InputStream in = client.getInputStream();
          for (int next = in.read(); next >= 0; next = in.read()) {
            if (next == '\n') {
              client.getOutputStream().write("ACK\n".getBytes(UTF_8));
            }
          }
        });
    container.listen(PORT, door.getLocalPort());
    container.log("Started");
  }
}
