package dev.ensuite.helpers.services;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.Child;
import dev.ensuite.helpers.services.internal.Ports;
import dev.ensuite.helpers.services.spi.Progress;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Any program as a service. Its arguments go to it as they are, with no shell between. It and every
 * process that it starts are stopped with the scope, or within seconds if the JVM is killed.
 *
 * <p>The methods that return a {@code Command} leave this one unchanged. A command is ready once it
 * has started and all of its {@code readyOn…} conditions hold. It runs once at a time.
 */
public final class Command implements Service, BeforeTest, BeforeSubtest {
  /** Stands for {@link #port()} inside an argument or environment value. */
  public static final String PORT = "\0port\0";

  private static final int START_ATTEMPTS = 5;

  private final CommandSpec spec;
  private volatile @Nullable Running running;

  private record Running(Child child, int port, AtomicBoolean wasReady, AtomicBoolean stopped) {}

  private Command(CommandSpec spec) {
    this.spec = spec;
  }

  /** Returns a command for a program, given by path or found on the {@code PATH}. */
  public static Command of(String program, String... arguments) {
    return new Command(
        new CommandSpec(program.replaceAll(".*[/\\\\]", ""), List.of(program), List.of(arguments)));
  }

  /**
   * Returns a command for a main class, on this JVM's Java and class path. A coverage agent of this
   * JVM is passed on.
   */
  public static Command java(Class<?> mainClass, String... arguments) {
    CommandSpec spec =
        new CommandSpec(
            mainClass.getSimpleName(), JavaLaunch.command(mainClass), List.of(arguments));
    return new Command(spec).env("CLASSPATH", JavaLaunch.classPath(mainClass));
  }

  private Command with(Consumer<CommandSpec> change) {
    CommandSpec copy = spec.copy();
    change.accept(copy);
    return new Command(copy);
  }

  /** Sets the name, which is otherwise the program's. */
  @CheckReturnValue
  public Command named(String name) {
    return with(copy -> copy.name = requireNonNull(name, "name"));
  }

  /** Adds to the environment that the program inherits. */
  @CheckReturnValue
  public Command env(String name, String value) {
    return with(
        copy -> copy.environment.put(requireNonNull(name, "name"), requireNonNull(value, "value")));
  }

  /**
   * Keeps the variables whose whole name matches out of the environment that the program inherits.
   */
  @CheckReturnValue
  public Command withoutEnv(Pattern names) {
    return with(copy -> copy.withheld.add(requireNonNull(names, "names")));
  }

  /** Sets the working folder, which is otherwise this JVM's. */
  @CheckReturnValue
  public Command directory(Path folder) {
    return with(copy -> copy.directory = requireNonNull(folder, "folder"));
  }

  /** Waits until the program's output contains the text. */
  @CheckReturnValue
  public Command readyOnLog(String text) {
    return readyOnLog(Pattern.compile(Pattern.quote(text)));
  }

  /** Waits until a line of the program's output contains a match. */
  @CheckReturnValue
  public Command readyOnLog(Pattern pattern) {
    return with(copy -> copy.logLines.add(requireNonNull(pattern, "pattern")));
  }

  /** Waits until {@link #port()} accepts a connection on 127.0.0.1. This is a health check too. */
  @CheckReturnValue
  public Command readyOnPort() {
    return with(copy -> copy.probes.add(new Probe(null, 0)));
  }

  /**
   * Waits until a GET of the path on {@link #port()} gets the status. This is a health check too.
   */
  @CheckReturnValue
  public Command readyOnHttp(String path, int status) {
    return with(copy -> copy.probes.add(new Probe(requireNonNull(path, "path"), status)));
  }

  /** Sets how long the program may take to get ready: 30 seconds by default. */
  @CheckReturnValue
  public Command readyTimeout(Duration limit) {
    return with(copy -> copy.readyTimeout = requireNonNull(limit, "limit"));
  }

  @Override
  public Duration readyTimeout() {
    return spec.readyTimeout;
  }

  /** Sets how long the program may take to exit before it is killed: 5 seconds by default. */
  @CheckReturnValue
  public Command stopTimeout(Duration limit) {
    return with(copy -> copy.stopTimeout = requireNonNull(limit, "limit"));
  }

  /**
   * Sets the signal that asks the program to exit, also when the JVM is killed: {@code TERM} by
   * default, or {@code INT}, {@code QUIT}, {@code HUP} or {@code KILL}. Windows has none, and ends
   * the program at once.
   */
  @CheckReturnValue
  public Command stopSignal(String signal) {
    if (!requireNonNull(signal, "signal").matches("TERM|INT|QUIT|HUP|KILL")) {
      throw new IllegalArgumentException(
          "The signal '" + signal + "' is not TERM, INT, QUIT, HUP or KILL.");
    }
    return with(copy -> copy.stopSignal = signal);
  }

  /**
   * Runs the program to its end instead of as a service, and returns its output.
   *
   * @param input its standard input
   * @throws IOException with the last output, if it fails or outlasts the {@link #readyTimeout()}
   */
  public String run(InputStream input) throws IOException, InterruptedException {
    Child child =
        Child.start(spec.builder(spec.usesPort() ? Ports.free() : 0), List.of(), spec.stopSignal);
    try {
      return child.finish(name(), input, spec.readyTimeout);
    } finally {
      child.stop(Duration.ZERO);
    }
  }

  @Override
  public String name() {
    return spec.name;
  }

  /** Returns the loopback port that was free for the latest start; see {@link #PORT}. */
  public int port() {
    return running().port;
  }

  /** Returns the last 64 KB that the latest start wrote to standard output and standard error. */
  public String output() {
    return running().child.output();
  }

  /** Returns the exit code of the latest start, unless that is still running. */
  public OptionalInt exitCode() {
    return running().child.exitCode();
  }

  /** If the test fails, it shows what the program has written meanwhile. */
  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    Running latest = running;
    long mark = latest == null ? 0 : latest.child.outputLength();
    if (latest != null) {
      t.onFailure(
          () -> {
            List<String> lines = latest.child.linesSince(mark);
            if (!lines.isEmpty()) {
              t.log(
                  "%s wrote meanwhile:%n  %s",
                  name(), String.join(System.lineSeparator() + "  ", lines));
            }
          });
    }
    return ctx;
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return beforeTest(ctx, t);
  }

  private Running running() {
    Running latest = running;
    if (latest == null) {
      throw new IllegalStateException(
          "The command "
              + name()
              + " has not been started. Make it a field of the suite, or pass it to t.use().");
    }
    return latest;
  }

  @Override
  public synchronized void start() throws IOException {
    Running latest = running;
    if (latest != null && !latest.stopped.get()) {
      throw new IllegalStateException(
          "The command "
              + name()
              + " is running already. Make a Command for each scope that runs it.");
    }
    int port = Ports.free();
    running =
        new Running(
            Child.start(spec.builder(port), spec.logLines, spec.stopSignal),
            port,
            new AtomicBoolean(),
            new AtomicBoolean());
  }

  /** Fails as soon as the program exits. If it lost its port to another, it is started again. */
  @Override
  public void awaitReady() throws Exception {
    for (int attempt = 1; ; attempt++) {
      Running latest = running();
      try (Progress progress = new Progress("waiting for " + name() + " to start")) {
        progress.at(latest.child::lastLine);
        latest.child.awaitReady(name(), spec.readyTimeout, () -> spec.unmetProbe(latest.port));
        latest.wasReady.set(true);
        return;
      } catch (IllegalStateException e) {
        if (attempt == START_ATTEMPTS || !spec.usesPort() || !latest.child.lostItsPort()) {
          throw e;
        }
        stop();
        start();
      }
    }
  }

  @Override
  public boolean isHealthy() {
    Running latest = running;
    return latest != null && latest.child.isAlive() && spec.unmetProbe(latest.port).isEmpty();
  }

  /**
   * Asks the whole process tree to exit, and kills what is left after the {@link #stopTimeout}. A
   * second call does nothing.
   *
   * @throws IllegalStateException if the program had exited with an error since it got ready
   */
  @Override
  public synchronized void stop() {
    Running latest = running;
    if (latest == null || latest.stopped.getAndSet(true)) {
      return;
    }
    OptionalInt exit = latest.child.exitCode();
    latest.child.stop(spec.stopTimeout);
    if (latest.wasReady.get() && exit.orElse(0) != 0) {
      throw new IllegalStateException(
          latest.child.report(
              name() + " had exited with code " + exit.getAsInt() + " before it was stopped"));
    }
  }
}
