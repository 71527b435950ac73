package dev.ensuite.internal.watch;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The keys that a person presses. Without a terminal they are read too, a line at a time. */
final class Keys {
  static final String HELP = "a runs all, f the failures, / filters by name, and q quits.";

  /** {@code text} is what followed a slash. */
  record Key(char letter, String text) {}

  private final BlockingQueue<Key> pressed = new LinkedBlockingQueue<>();
  private final Runnable quit;
  private volatile boolean singly;

  Keys(Runnable quit) {
    this.quit = quit;
    singly = takeSingly(true);
    Thread reader = new Thread(this::read, "ensuite-keys");
    reader.setDaemon(true);
    reader.start();
  }

  @Nullable Key poll(long millis) throws InterruptedException {
    return pressed.poll(millis, TimeUnit.MILLISECONDS);
  }

  private void read() {
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));
    try {
      for (int letter = in.read(); letter >= 0; letter = in.read()) {
        if (letter == 'q') {
          quit.run();
        } else if (letter == 'a' || letter == 'f') {
          pressed.add(new Key((char) letter, ""));
        } else if (letter == '/') {
          boolean was = singly && takeSingly(false);
          String text = in.readLine();
          singly = was && takeSingly(true);
          pressed.add(new Key('/', text == null ? "" : text.strip()));
        }
      }
    } catch (IOException noInput) {
      // It goes on without keys.
    }
  }

  /** Leaves the terminal as it was. */
  void close() {
    if (singly) {
      takeSingly(false);
    }
  }

  /** The echo stays on, so that a kill leaves a terminal that works. Returns false without one. */
  @SuppressWarnings("SystemConsoleNull") // where it is never null, stty fails
  private static boolean takeSingly(boolean on) {
    List<String> command = new ArrayList<>(List.of("stty"));
    command.addAll(on ? List.of("-icanon", "min", "1") : List.of("icanon"));
    try {
      return System.console() != null
          && new ProcessBuilder(command)
                  .redirectInput(ProcessBuilder.Redirect.INHERIT)
                  .start()
                  .waitFor()
              == 0;
    } catch (IOException | InterruptedException noStty) {
      return false;
    }
  }
}
