package dev.ensuite.helpers.services.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** A watchdog that is a shell. It blocks on a pipe from this JVM, and acts when that closes. */
final class ShellWatchdog implements Watchdog {
  // $1 is the signal that asks the process to exit, and $2 the folder. The line read is the pid to
  // guard. The pid is also a process group, if setsid made it one.
  private static final String SCRIPT =
      """
      trap '' INT TERM HUP
      read -r pid
      while read -r line; do kill -s $line; done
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

  private final Process shell;

  ShellWatchdog(String signal, String folder) throws IOException {
    List<String> command =
        Programs.inOwnGroup(List.of("/bin/sh", "-c", SCRIPT, "ensuite-watchdog", signal, folder));
    shell =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
  }

  @Override
  public synchronized void guard(long pid) throws IOException {
    shell.getOutputStream().write((pid + "\n").getBytes(UTF_8));
    shell.getOutputStream().flush();
  }

  /** After the pid, a line is a signal and the processes to send it to. */
  @Override
  public synchronized boolean send(String signal, List<ProcessHandle> processes) {
    StringBuilder line = new StringBuilder(signal);
    processes.forEach(process -> line.append(' ').append(process.pid()));
    try {
      shell.getOutputStream().write((line + "\n").getBytes(UTF_8));
      shell.getOutputStream().flush();
      return true;
    } catch (IOException shellHasGone) {
      return false;
    }
  }

  @Override
  public synchronized boolean close() {
    try {
      shell.getOutputStream().close();
    } catch (IOException e) {
      // The shell has gone already.
    }
    return Programs.awaitExit(shell, Duration.ofSeconds(CLOSE_SECONDS));
  }
}
