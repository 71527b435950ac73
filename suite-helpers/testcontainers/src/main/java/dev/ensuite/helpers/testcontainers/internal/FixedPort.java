package dev.ensuite.helpers.testcontainers.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** A port that a container has asked for by number, on loopback, leading to its server. */
final class FixedPort implements AutoCloseable {
  private final ServerSocket door;
  private final int server;

  FixedPort(int port, int server) throws IOException {
    this.server = server;
    try {
      door = new ServerSocket(port, 128, InetAddress.getByName(DockerApi.HOST));
    } catch (IOException e) {
      throw new IOException("The port " + port + " cannot be opened: " + e.getMessage(), e);
    }
    Background.accept(door, this::carry);
  }

  int port() {
    return door.getLocalPort();
  }

  private void carry(Socket client) throws IOException {
    try (Socket upstream = new Socket(java.net.Proxy.NO_PROXY)) {
      upstream.connect(new InetSocketAddress(DockerApi.HOST, server));
      upstream.setTcpNoDelay(true);
      client.setTcpNoDelay(true);
      Background.run(
          () -> {
            try {
              client.getInputStream().transferTo(upstream.getOutputStream());
            } finally {
              upstream.shutdownOutput();
            }
          });
      upstream.getInputStream().transferTo(client.getOutputStream());
    }
  }

  @Override
  public void close() throws IOException {
    door.close();
  }
}
