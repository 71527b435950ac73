package dev.ensuite.internal.hosted;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Helper;
import dev.ensuite.Outcome;
import dev.ensuite.TestStats;
import dev.ensuite.internal.context.Bindings;
import dev.ensuite.internal.context.Slot;
import dev.ensuite.internal.context.ThreadState;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.failure.StandIns;
import dev.ensuite.internal.hook.Level;
import dev.ensuite.internal.hook.SuiteSetUp;
import dev.ensuite.internal.scope.Scope;
import dev.ensuite.internal.stray.Origins;
import dev.ensuite.internal.stray.Suspects;
import dev.ensuite.internal.suite.BroughtHelpers;
import dev.ensuite.internal.suite.Siblings;
import dev.ensuite.internal.time.Strand;
import dev.ensuite.internal.tree.Reporter;
import dev.ensuite.internal.tree.Results;
import dev.ensuite.internal.tree.ScopeExit;
import dev.ensuite.internal.tree.ScopeNode;
import dev.ensuite.internal.tree.ScopeNode.Overlap;
import dev.ensuite.internal.wiring.Wired;
import dev.ensuite.internal.wiring.Wiring;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A class or a test whose body another engine runs. It goes through the same {@link Lifecycle}, in
 * two calls: {@link #open} before the body, and {@link #end} after it. Each throws what has failed
 * since the last call.
 */
public final class HostedScope extends Scope {
  /** The host's call of user code. */
  public interface Invocation<V extends @Nullable Object> {
    V proceed() throws Throwable;
  }

  private final Host host;
  private final @Nullable HostedScope above;

  /** Null for a test. */
  private final @Nullable Class<?> type;

  private final Siblings names = new Siblings();
  private final Set<Throwable> told =
      Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

  // Written by open(), before the host starts what reads them.
  private Supplier<List<Object>> creation = List::of;
  private List<Object> instances = List.of();
  private List<Object> originals = List.of();
  private boolean needsNoInstance;
  private ThreadState mdcBefore = ThreadState.NONE;

  private HostedScope(
      Host host, @Nullable HostedScope above, ScopeNode node, @Nullable Class<?> type) {
    super(above == null ? host.run : above, node);
    this.host = host;
    this.above = above;
    this.type = type;
    if (above != null) {
      above.results.addSubtest(results);
    }
  }

  /** Returns the scope of a class that no other hosted class encloses. */
  public static HostedScope ofClass(Host host, Class<?> type, Overlap overlap) {
    return new HostedScope(
        host, null, new ScopeNode(host.run.node(), type.getSimpleName(), overlap, null), type);
  }

  public HostedScope nestedClass(String name, Class<?> nested, Overlap overlap) {
    return new HostedScope(host, this, new ScopeNode(node, unique(name), overlap, null), nested);
  }

  public HostedScope test(String name, @Nullable Method method, Overlap overlap) {
    return new HostedScope(host, this, new ScopeNode(node, unique(name), overlap, method), null);
  }

  private String unique(String name) {
    synchronized (names) {
      return names.unique(name);
    }
  }

  /** Whether this scope or one above it runs the helpers of an instance of this class. */
  public boolean runsHelpersOf(Class<?> wanted) {
    return (needsNoInstance && type == wanted)
        || originals.stream().anyMatch(original -> original.getClass() == wanted)
        || (above != null && above.runsHelpersOf(wanted));
  }

  /**
   * Runs the before-hooks.
   *
   * @param create for a class, gives the instances whose helpers are run, outermost first. With
   *     none, only the class's static helpers are.
   * @param existing the host's instances of this class and those round it, which get the helpers
   */
  public void open(Supplier<List<Object>> create, List<Object> existing) {
    creation = create;
    instances = existing;
    if (above == null) {
      host.suiteOpened();
    }
    node.setThreadState(above == null ? ThreadState.NONE : above.node.threadState());
    withThreadState(() -> lifecycle.proceed(host.strandHere()));
    throwNews(true);
  }

  /** Runs user code with this scope's context and output. */
  public <V extends @Nullable Object> V call(Invocation<V> code) throws Throwable {
    Bindings outer = Bindings.swap(bindings());
    Origins.track();
    ThreadState own = takeThreadState();
    try {
      return code.proceed();
    } catch (Throwable e) {
      throw StandIns.orItself(e instanceof ScopeExit exit ? exit.failure() : e);
    } finally {
      Bindings.swap(outer);
      giveBack(own);
    }
  }

  private void withThreadState(Runnable work) {
    ThreadState own = takeThreadState();
    try {
      work.run();
    } finally {
      giveBack(own);
    }
  }

  /** The host's threads serve other scopes in between, so named state stays only for each call. */
  private ThreadState takeThreadState() {
    ThreadState own = node.threadState().readAgain();
    node.threadState().install();
    return own;
  }

  private void giveBack(ThreadState own) {
    List<Slot> named = bindings().slots();
    node.setThreadState(node.hasEnded() ? ThreadState.NONE : ThreadState.read(named));
    ThreadState.cleared(named, false).install();
    own.install();
  }

  /** Takes note of a failure or skip that the host reports itself, be this scope open or not. */
  public void heard(Throwable thrown) {
    if (!told.add(thrown) || results.hasFailure(thrown)) {
      return;
    }
    if (Failures.isSkipForJupiter(thrown)) {
      node.absorb(thrown);
    } else if (!node.hasEnded() || !results.failed()) {
      Failures.trim(thrown);
      results.amend(thrown);
    }
  }

  /** Records a test that the host has not let begin, with what the host says of it. */
  public void neverRan(String reason, @Nullable Throwable thrown) {
    lifecycle.skipUnstarted(reason);
    if (thrown != null) {
      heard(thrown);
    }
  }

  /** Takes note of a container below this scope that has failed, unless its own scope has. */
  public void childFailed(String name, Throwable thrown) {
    for (TestStats child : results.subtests()) {
      if (child.name().equals(name)) {
        if (child.outcome() != Outcome.FAILED) {
          ((Results) child).amend(thrown);
        }
        return;
      }
    }
    test(name, null, Overlap.NONE).neverRan("failed", thrown);
  }

  /** Tears down. {@code thrown} is what the host already reports, if anything. */
  public void end(@Nullable Throwable thrown) {
    if (thrown != null) {
      heard(thrown);
    }
    withThreadState(() -> lifecycle.resume(thrown == null));
    throwNews(thrown == null && type == null);
  }

  private void throwNews(boolean skipToo) {
    List<Throwable> news = results.failures().stream().filter(told::add).toList();
    Throwable skip = skipToo ? results.skipCause() : null;
    Throwable thrown = news.isEmpty() ? skip : Failures.combine(path(), news);
    if (thrown != null) {
      Throwable readable = StandIns.orItself(thrown);
      told.add(readable);
      throw Failures.<RuntimeException>rethrow(readable);
    }
  }

  @Override
  public boolean isHosted() {
    return true;
  }

  @Override
  public void begin() {
    super.begin();
    if (type == null) {
      Suspects.add(node);
      mdcBefore = ThreadState.here(List.of());
    }
  }

  @Override
  public boolean setUpAndRun() {
    int inherited = hooks.active().size();
    if (failFor(host.run.mistakes())
        || !lifecycle.attempt(lifecycle.hookBudget(" while it was being created"), this::wire)) {
      return false;
    }
    boolean ready = type == null ? enterTest() : SuiteSetUp.run(hooks, inherited);
    if (ready) {
      results.markBodyStart();
    }
    return ready;
  }

  private boolean enterTest() {
    for (Wired helper : hooks.active()) {
      if (!hooks.enterAlone(helper, Level.TEST)) {
        return false;
      }
    }
    return true;
  }

  private void wire() {
    if (type != null) {
      // A class that did not ask for us gets no further instance, unless it has helpers.
      needsNoInstance = BroughtHelpers.isImplied(type) && !Wiring.needsInstance(type);
      originals = needsNoInstance ? List.of() : creation.get();
      originals.forEach(hooks::wire);
      if (originals.isEmpty()) {
        hooks.wireStatics(type);
      }
    }
    for (HostedScope at = this; at != null; at = at.above) {
      for (Object original : at.originals) {
        for (Object instance : instances) {
          if (instance != original && instance.getClass() == original.getClass()) {
            handOver(original, instance);
          }
        }
      }
    }
  }

  /** A class that has hooks of its own gets them on the instance that runs the test. */
  private void handOver(Object original, Object instance) {
    Wiring.handOver(original, instance);
    if (type == null) {
      List<Wired> helpers = new ArrayList<>(hooks.active());
      helpers.replaceAll(
          wired ->
              wired.helper() == original
                  ? new Wired((Helper) instance, wired.label(), "", false, List.of())
                  : wired);
      hooks.setActive(helpers);
    }
  }

  @Override
  public void beforeTeardown() {
    if (type != null) {
      hooks.pushStats();
    }
  }

  @Override
  public @Nullable Action afterTeardown() {
    return mdcBefore.isEmpty() ? null : mdcBefore::install;
  }

  @Override
  public void afterEnd(Strand on) {
    Suspects.remove(node);
    on.retire();
    if (above == null) {
      host.suiteEnded();
      host.run.suiteEnded(requireNonNull(type), results, false);
    }
  }

  @Override
  public Reporter reporter() {
    return new Reporter() {
      @Override
      public void finished(Ending ending) {
        if (ending.output() != null) {
          host.run.output().show(ending.output());
        }
      }
    };
  }

  @Override
  public Optional<Object> suite() {
    List<Object> own = type == null ? instances : originals;
    return own.isEmpty() ? Optional.empty() : Optional.of(own.get(own.size() - 1));
  }
}
