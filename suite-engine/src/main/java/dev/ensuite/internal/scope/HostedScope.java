package dev.ensuite.internal.scope;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Helper;
import dev.ensuite.internal.config.Mistake;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.suite.Siblings;
import dev.ensuite.internal.wiring.Wired;
import dev.ensuite.internal.wiring.Wiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A class or a test whose body another engine runs. It goes through the same {@link Lifecycle}, in
 * two calls: {@link #open} before the body, and {@link #end} after it. Each throws what has failed
 * since the last call.
 */
public final class HostedScope extends Scope {
  /** How the host schedules a scope. */
  public enum Overlap {
    NONE,
    PARALLEL,
    EXCLUSIVE
  }

  /** The host's call of user code. */
  public interface Invocation<V extends @Nullable Object> {
    V proceed() throws Throwable;
  }

  private final RunScope run;
  private final Overlap overlap;

  /** Null for a test. */
  private final @Nullable Class<?> type;

  private final Siblings names = new Siblings();
  private final Set<Throwable> told =
      Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

  // Written by open(), before the host starts what reads them.
  private Supplier<Object> creation = Object::new;
  private List<Object> instances = List.of();
  private @Nullable Object original;

  private HostedScope(
      RunScope run, Scope parent, String name, @Nullable Class<?> type, Overlap overlap) {
    super(parent, name);
    this.run = run;
    this.type = type;
    this.overlap = overlap;
    if (parent != run) {
      parent.results.addSubtest(results);
    }
  }

  /** Returns the scope of a class that no other hosted class encloses. */
  public static HostedScope suite(Run run, Class<?> type, Overlap overlap) {
    return new HostedScope(run.scope, run.scope, type.getSimpleName(), type, overlap);
  }

  /** Returns the scope of a nested class, or with no type that of a test. */
  public HostedScope child(String name, @Nullable Class<?> nested, Overlap childOverlap) {
    synchronized (names) {
      return new HostedScope(run, this, names.unique(name), nested, childOverlap);
    }
  }

  /** Returns the instance whose helpers this class runs. */
  public Object original() {
    return requireNonNull(original);
  }

  /** Records a test that the host will not run. */
  public void disable(String reason) {
    lifecycle.skipUnstarted(reason);
  }

  /**
   * Runs the before-hooks.
   *
   * @param create for a class, gives the instance whose helpers are run
   * @param existing the host's instances of this class and those round it, which get the helpers
   */
  public void open(Supplier<Object> create, List<Object> existing) {
    creation = create;
    instances = existing;
    if (parent == run) {
      run.host().suiteOpened();
    }
    lifecycle.proceed(Strand.hosted(run.host().execution));
    instances = List.of();
    throwNews(true);
  }

  /** Runs user code with this scope's context and output. */
  public <V extends @Nullable Object> V call(Invocation<V> code) throws Throwable {
    Bindings outer = Bindings.swap(hooks.bindings());
    try {
      return code.proceed();
    } catch (ScopeExit stop) {
      throw stop.failure;
    } finally {
      Bindings.swap(outer);
    }
  }

  /** Takes note of what the host has already reported, if anything, and tears down. */
  public void end(@Nullable Throwable thrown) {
    if (thrown != null && told.add(thrown)) {
      absorb(thrown);
    }
    lifecycle.resume(thrown == null);
    throwNews(thrown == null && type == null);
  }

  private void throwNews(boolean skipToo) {
    List<Throwable> news = results.failures().stream().filter(told::add).toList();
    Throwable skip = skipToo ? results.skipCause() : null;
    Throwable thrown = news.isEmpty() ? skip : Failures.combine(path(), news);
    if (thrown != null) {
      told.add(thrown);
      Case.<RuntimeException>rethrow(thrown);
    }
  }

  @Override
  boolean isHosted() {
    return true;
  }

  @Override
  void inherit() {
    if (parent instanceof HostedScope above) {
      hooks.startFrom(above.hooks.bindings(), above.hooks.active());
    } else {
      super.inherit();
    }
  }

  @Override
  boolean setUpAndRun() {
    if (!run.mistakes().isEmpty()) {
      fail(new Mistake(String.join(System.lineSeparator(), run.mistakes())));
      return false;
    }
    int inherited = hooks.active().size();
    if (!lifecycle.attempt(hookBudget(" while it was being created"), this::wire)) {
      return false;
    }
    boolean ready =
        type == null
            ? hooks.enterEach(hooks.active(), Level.TEST)
            : SuiteSetUp.run(this, inherited);
    if (ready) {
      results.markBodyStart();
    }
    return ready;
  }

  private void wire() {
    List<Wired> helpers = new ArrayList<>(hooks.active());
    if (type != null) {
      original = creation.get();
      helpers.addAll(Wiring.ofSuite(original, helpers, run.sharedHelpers));
    }
    for (Scope at = this; at instanceof HostedScope level; at = at.parent) {
      Object first = level.original;
      for (Object instance : instances) {
        if (first != null && instance != first && instance.getClass() == first.getClass()) {
          Wiring.handOver(first, instance);
          // A class that has hooks of its own gets them on the instance that runs the test.
          helpers.replaceAll(
              wired ->
                  wired.helper() == first && type == null
                      ? new Wired((Helper) instance, wired.label(), "", false, List.of())
                      : wired);
        }
      }
    }
    hooks.setActive(helpers);
  }

  @Override
  void beforeTeardown() {
    if (type != null) {
      hooks.pushStats();
    }
  }

  @Override
  void afterEnd() {
    run.host().execution.strands.remove(lifecycle.strand());
    if (parent == run && type != null) {
      run.host().suiteEnded();
      if (run.report != null) {
        run.report.suiteEnded(type.getName(), results, false);
      }
    }
  }

  @Override
  RunScope run() {
    return run;
  }

  @Override
  Reporter reporter() {
    return new Reporter() {
      @Override
      public void finished(Ending ending) {
        if (ending.output() != null) {
          synchronized (run.host()) {
            ending.output().copyTo(run.sink());
          }
        }
      }
    };
  }

  @Override
  public boolean isParallel() {
    return overlap == Overlap.PARALLEL;
  }

  @Override
  public boolean runsAlone() {
    return overlap == Overlap.EXCLUSIVE || (!isParallel() && requireNonNull(parent).runsAlone());
  }
}
