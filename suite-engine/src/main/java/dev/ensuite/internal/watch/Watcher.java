package dev.ensuite.internal.watch;

import static dev.ensuite.internal.watch.Protocol.say;
import static java.util.stream.Collectors.toSet;

import dev.ensuite.internal.console.ConsoleRunner;
import dev.ensuite.internal.console.TreePrinter;
import dev.ensuite.internal.watch.Protocol.Afresh;
import dev.ensuite.internal.watch.Protocol.Done;
import dev.ensuite.internal.watch.Protocol.Level;
import dev.ensuite.internal.watch.Protocol.Order;
import dev.ensuite.internal.watch.Protocol.Reply;
import dev.ensuite.internal.watch.Protocol.Unfinished;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The JVM that the user starts. It watches the class path, and runs no code of the project. */
public final class Watcher {
  /** The build tool's process, with which it ends. */
  private static final String PARENT = "dev.ensuite.watch.parent";

  private static final long DOUBT_MILLIS = 3000;

  private final Map<String, String> settings = new HashMap<>();
  private final List<String> names = new ArrayList<>();
  private final ClassPath classPath;
  private final Changes changes;
  private final Set<Path> written = new TreeSet<>();

  private Map<String, Level> learned = Map.of();
  private String filter = "";
  private boolean onlyFailed;
  private volatile Set<String> failed = Set.of();
  private volatile @Nullable WorkerJvm worker;
  private volatile boolean ending;

  private Watcher(ClassPath classPath) throws IOException {
    this.classPath = classPath;
    this.changes = new Changes(classPath.entries());
  }

  /** Returns only if it cannot go on, with the exit code. */
  public static int run(List<String> args) {
    try {
      Watcher watcher = new Watcher(ClassPath.ofThisJvm());
      args.forEach(watcher::take);
      if (watcher.classPath.watched().isEmpty() || System.getProperty("jdk.module.path") != null) {
        throw new IllegalArgumentException(
            "--watch needs the folders of your classes on the class path, and no module path.");
      }
      watcher.watch();
    } catch (IllegalArgumentException | IOException | InterruptedException e) {
      System.err.println(e.getMessage());
    }
    return 2;
  }

  private void take(String arg) {
    if (arg.startsWith("-D") && arg.indexOf('=') > 2) {
      settings.put(arg.substring(2, arg.indexOf('=')), arg.substring(arg.indexOf('=') + 1));
    } else if (ConsoleRunner.isName(arg)) {
      names.add(arg);
    } else if (!arg.equals("--watch")) {
      throw new IllegalArgumentException(
          "'" + arg + "' is not a setting, a class, a method or a package. " + ConsoleRunner.USAGE);
    }
  }

  private void watch() throws IOException, InterruptedException {
    Keys keys = new Keys(() -> System.exit(failed.isEmpty() ? 0 : 1));
    Runtime.getRuntime().addShutdownHook(new Thread(() -> end(keys)));
    Optional.ofNullable(Long.getLong(PARENT))
        .flatMap(ProcessHandle::of)
        .ifPresent(Watcher::exitWith);
    boolean insists = false;
    while (true) {
      Unfinished unfinished = attempt(insists);
      if (unfinished != null) {
        say("waiting for the build, as " + unfinished.reason() + ".");
      } else {
        written.clear();
        onlyFailed = false;
        say("watching. " + Keys.HELP);
      }
      boolean doubts = unfinished != null && !unfinished.certain();
      insists = !awaitCause(keys, doubts ? DOUBT_MILLIS : Long.MAX_VALUE);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // nothing follows the exit
  private static void exitWith(ProcessHandle parent) {
    parent.onExit().thenRun(() -> System.exit(1));
  }

  /** Returns false if the time ran out. */
  private boolean awaitCause(Keys keys, long millis) throws IOException, InterruptedException {
    for (long since = System.nanoTime(); (System.nanoTime() - since) / 1_000_000 < millis; ) {
      Keys.Key key = keys.poll(changes.pauseMillis());
      if (key != null && key.letter() == 'f' && failed.isEmpty()) {
        say("no test has failed.");
      } else if (key != null) {
        onlyFailed = key.letter() == 'f';
        filter = onlyFailed ? filter : key.text();
        return true;
      }
      if (changes.haveSettled()) {
        return true;
      }
    }
    return false;
  }

  /** Runs the tests, or returns why it is too early for that. */
  private @Nullable Unfinished attempt(boolean insists) throws IOException, InterruptedException {
    written.addAll(changes.take());
    for (Path file : written) {
      if (classPath.isUnfinishedJar(file)) {
        return new Unfinished(file.getFileName() + " is not whole", true);
      }
    }
    for (Path library : written.stream().filter(file -> !classPath.isWatched(file)).toList()) {
      startAfresh(library.getFileName() + " has changed");
      written.remove(library);
    }
    if (worker != null && !worker.isAlive()) {
      startAfresh("the JVM of the last run has ended");
    }
    Reply reply = ask(insists);
    while (reply instanceof Afresh afresh) {
      learned = afresh.learned();
      startAfresh(afresh.reason());
      reply = ask(insists);
    }
    if (reply instanceof Done done) {
      failed = done.failed();
      learned = done.learned();
      changes.runEnded();
      System.out.println(done.summary());
    }
    return reply instanceof Unfinished unfinished ? unfinished : null;
  }

  private Reply ask(boolean insists) throws IOException, InterruptedException {
    TreePrinter printer = new TreePrinter(System.out);
    WorkerJvm jvm = worker == null ? new WorkerJvm(classPath) : worker;
    worker = jvm;
    Set<String> files = written.stream().map(classPath::nameOf).collect(toSet());
    Optional<Reply> reply =
        jvm.ask(new Order(settings, names, filter, onlyFailed, failed, files, learned, insists));
    if (reply.isPresent()) {
      return reply.get();
    }
    Throwable exit =
        new IllegalStateException(
            "The JVM exited with " + jvm.stop() + " before the run had ended.");
    if (ending) {
      Thread.currentThread().join(); // this JVM is about to halt
    }
    exit.setStackTrace(new StackTraceElement[0]);
    printer.fail("the run", exit);
    return new Done(
        failed.isEmpty() ? Set.of(Failed.WHOLE_RUN) : failed, learned, printer.summary());
  }

  private void startAfresh(String reason) throws IOException, InterruptedException {
    WorkerJvm old = worker;
    if (old != null) {
      say("starting afresh, as " + reason + ".");
      old.stop();
      worker = null;
    }
  }

  private void end(Keys keys) {
    ending = true;
    keys.close();
    WorkerJvm last = worker;
    try {
      if (last != null) {
        last.stop();
      }
    } catch (IOException | InterruptedException e) {
      // It ends by itself, with its connection.
    }
  }
}
