package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.spi.Patience;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One lane's instance of a {@link LiveApp}: a URL in this JVM, or a process. */
final class Instance {
  private final @Nullable URI inThisJvm;
  private final @Nullable Command process;
  private final AtomicBoolean down = new AtomicBoolean();

  Instance(@Nullable URI inThisJvm, @Nullable Command process) {
    this.inThisJvm = inThisJvm;
    this.process = process;
  }

  URI url() {
    return process == null
        ? requireNonNull(inThisJvm)
        : URI.create("http://127.0.0.1:" + process.port());
  }

  /**
   * Fails the scope if the process has ended. It is then stopped, and {@link #revive} starts it
   * again.
   */
  void blameCrashOn(TestScope t, String when) {
    if (process == null || down.get()) {
      return;
    }
    // Its clients see a process go a moment before its parent does.
    Patience.Limit limit = Waits.EXIT.start();
    boolean listens = process.exitCode().isEmpty() && listens(process.port());
    while (!listens && process.exitCode().isEmpty() && limit.pause()) {
      listens = listens(process.port());
    }
    OptionalInt code = process.exitCode();
    if (code.isPresent()) {
      down.set(true);
      try {
        process.stop();
      } catch (IllegalStateException saysTheSame) {
        // The failure below has the code, and the command shows its output itself.
      }
      t.error(
          new IllegalStateException(
              "The application "
                  + process.name()
                  + " exited with code "
                  + code.getAsInt()
                  + " "
                  + when
                  + ". The next test gets a new instance."));
    }
  }

  void revive() throws Exception {
    if (process != null && down.getAndSet(false)) {
      process.start();
      process.awaitReady();
    }
  }

  private static boolean listens(int port) {
    try (Socket socket = new Socket(java.net.Proxy.NO_PROXY)) {
      socket.connect(new InetSocketAddress("127.0.0.1", port));
      return true;
    } catch (IOException refused) {
      return false;
    }
  }
}
