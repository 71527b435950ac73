package dev.ensuite.helpers.testcontainers.internal;

import java.io.Closeable;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Threads that belong to no test, and keep no JVM alive. */
final class Background {
  static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(null, task, "ensuite-containers", 0, false);
            thread.setDaemon(true);
            return thread;
          });

  /** Talks to one client, which is closed afterwards. */
  @FunctionalInterface
  interface Talk {
    void with(Socket client) throws IOException;
  }

  private Background() {}

  /** The work ends when one of its sockets does. */
  static void run(Closeable work) {
    THREADS.execute(
        () -> {
          try {
            work.close();
          } catch (IOException ended) {
            return;
          }
        });
  }

  static void accept(ServerSocket door, Talk talk) {
    run(
        () -> {
          while (true) {
            Socket client = door.accept();
            run(
                () -> {
                  try (client) {
                    talk.with(client);
                  }
                });
          }
        });
  }
}
