package dev.ensuite.internal.run;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Lasting;
import dev.ensuite.TestScope;
import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.failure.Untrusted;
import dev.ensuite.internal.report.Starts;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The two scopes that outlast a run in watch mode. Helpers call it on any thread. Its other methods
 * are for one thread at a time, between runs.
 */
public final class Keeper implements Lasting {
  /** One of the scopes. It is made anew when it has ended. */
  public final class Kept {
    private final List<Callable<Optional<String>>> checks = new CopyOnWriteArrayList<>();
    private volatile @Nullable RunScope scope;
    private int failuresTaken;

    private RunScope open(Settings settings) {
      RunScope open = scope == null ? RunScope.kept(settings, Keeper.this, starts) : scope;
      open.node().configure(settings);
      scope = open;
      return open;
    }

    /** Returns why it cannot serve another run, if it cannot. */
    public Optional<String> obstacle() {
      if (scope != null && scope.hasFailedStart()) {
        return Optional.of("a start has failed");
      }
      try {
        for (Callable<Optional<String>> check : checks) {
          Optional<String> reason = check.call();
          if (reason.isPresent()) {
            return reason;
          }
        }
        return Optional.empty();
      } catch (Exception e) {
        return Optional.of(Untrusted.text(e));
      }
    }

    /** Applications end before their servers. */
    public void end() {
      if (this == servers) {
        applications.end();
      }
      if (scope != null) {
        scope.close();
        collectFailures();
      }
      scope = null;
      checks.clear();
      failuresTaken = 0;
    }

    private void collectFailures() {
      List<Throwable> all = scope == null ? List.of() : scope.stats().failures();
      failures.addAll(all.subList(failuresTaken, all.size()));
      failuresTaken = all.size();
    }
  }

  public final Kept servers = new Kept();
  public final Kept applications = new Kept();

  private final Function<TestScope, Consumer<Collection<?>>> onStart;
  private final Starts starts = new Starts();
  private final List<Throwable> failures = new ArrayList<>();

  /** {@code onStart} answers {@link #starting}. */
  public Keeper(Function<TestScope, Consumer<Collection<?>>> onStart) {
    this.onStart = onStart;
  }

  /** Whether what is kept would be the same under these settings. */
  public boolean serves(Settings settings) {
    return (servers.scope == null || servers.scope.canServe(settings))
        && (applications.scope == null || applications.scope.canServe(settings));
  }

  public Run newRun(Settings settings) {
    if (!serves(settings)) {
      servers.end();
    }
    RunScope run = RunScope.of(settings, true, this, starts);
    run.node().setHeir(servers.open(settings).node());
    applications.open(settings);
    return new Run(run, true);
  }

  /** Returns what has failed in the two scopes since the last call. */
  public List<Throwable> takeFailures() {
    applications.collectFailures();
    servers.collectFailures();
    List<Throwable> taken = List.copyOf(failures);
    failures.clear();
    return taken;
  }

  @Override
  public TestScope servers() {
    return requireNonNull(servers.scope, "The run has ended.");
  }

  @Override
  public TestScope applications() {
    return requireNonNull(applications.scope, "The run has ended.");
  }

  @Override
  public void endIf(TestScope kept, Callable<Optional<String>> reason) {
    for (Kept each : List.of(servers, applications)) {
      if (each.scope == kept) {
        each.checks.add(reason);
      }
    }
  }

  @Override
  public Consumer<Collection<?>> starting(TestScope instance) {
    return onStart.apply(instance);
  }
}
