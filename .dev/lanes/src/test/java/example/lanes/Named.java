package example.lanes;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands for the server that a configuration names: a loopback port that counts its callers. */
final class Named {
  static final AtomicInteger CALLS = new AtomicInteger();
  static final int PORT = open();
  static final String ADDRESS = "127.0.0.1:" + PORT;
  static final String POSTGRES = "jdbc:postgresql://" + ADDRESS + "/production";

  private Named() {}

  private static int open() {
    try {
      ServerSocket door = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
      Thread thread = new Thread(() -> count(door));
      thread.setDaemon(true);
      thread.start();
      System.setProperty("named.port", String.valueOf(door.getLocalPort()));
      return door.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void count(ServerSocket door) {
    while (true) {
      try (Socket caller = door.accept()) {
        CALLS.addAndGet(caller.isConnected() ? 1 : 0);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
