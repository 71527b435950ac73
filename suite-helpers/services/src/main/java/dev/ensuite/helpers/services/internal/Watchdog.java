package dev.ensuite.helpers.services.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A shell that blocks on a pipe from this JVM. When the pipe closes, because of {@link #close} or
 * because the JVM has died, it kills a process tree or removes a folder. There is none on Windows.
 */
final class Watchdog {
  // $1 is the signal that asks the process to exit, and $2 the folder. The line read is the pid to
  // guard. The pid is also a process group, if setsid made it one.
  private static final String SCRIPT =
      """
      trap '' INT TERM HUP
      read -r pid
      while read -r line; do :; done
      tree() {
        echo "$1"
        for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do tree "$child"; done
      }
      alive() { kill -0 "$1" && ! grep -q '^State:.*zombie' /proc/"$1"/status; }
      if [ -n "$pid" ]; then
        all=
        if kill -0 "$pid"; then
          all=$(tree "$pid")
          kill -s "$1" $all
          n=0
          while [ $n -lt 100 ] && alive "$pid"; do sleep 0.03; n=$((n + 1)); done
        fi
        kill -s KILL -- "-$pid"
        kill -s KILL $all
      fi
      if [ -n "$2" ]; then rm -rf -- "$2" || { sleep 4; rm -rf -- "$2"; }; fi
      """;

  private static final int CLOSE_SECONDS = 15;

  private final @Nullable Process shell;

  private Watchdog(String signal, String folder) throws IOException {
    if (File.separatorChar == '\\') {
      shell = null;
      return;
    }
    List<String> command =
        Programs.inOwnGroup(List.of("/bin/sh", "-c", SCRIPT, "ensuite-watchdog", signal, folder));
    shell =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  /** Start it before the process, and then {@link #guard} that. */
  static Watchdog forProcess(String signal) throws IOException {
    return new Watchdog(signal, "");
  }

  static Watchdog forFolder(Path folder) throws IOException {
    return new Watchdog("TERM", folder.toAbsolutePath().toString());
  }

  synchronized void guard(long pid) throws IOException {
    if (shell != null) {
      shell.getOutputStream().write((pid + "\n").getBytes(UTF_8));
      shell.getOutputStream().flush();
    }
  }

  /** Has the shell do its work now, and waits a while. Returns false if it is still at work. */
  synchronized boolean close() {
    if (shell == null) {
      return true;
    }
    try {
      shell.getOutputStream().close();
    } catch (IOException e) {
      // The shell has gone already.
    }
    return Programs.awaitExit(shell, Duration.ofSeconds(CLOSE_SECONDS));
  }
}
