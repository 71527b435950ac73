package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Gives a helper the isolation rule: every test and subtest starts from its parent's state, and its
 * changes are gone when it ends. A helper keeps one in a field, calls {@link #open} from {@code
 * beforeSuite}, and {@link #enter} from {@code beforeEachSuite}, {@code beforeTest} and {@code
 * beforeSubtest}. Safe on any thread.
 *
 * <p>The scope where the helper starts, and each parallel scope below it, has a copy of its own,
 * taken when first asked for. A serial scope works on its parent's copy, between a snapshot and a
 * restore.
 *
 * <p>A write between two children is the parent's own if the parent's code may have run there: a
 * group's body, or the start of a shared helper. Any other is <em>late</em>, and is undone with a
 * warning.
 *
 * @param <C> a copy, such as a database or a server process
 * @param <S> a snapshot of a copy
 */
public final class Isolator<C, S> {
  // Once for each open(). All of them settle before any takes a snapshot.
  private static final Queue<Isolator<?, ?>> RUNNING = new ConcurrentLinkedQueue<>();
  private static final Key<TestScope> SETTLED = Key.named("scope whose start has settled");

  private final String what;
  private final Key<TestScope> caller;
  private final Map<TestScope, Node> open = new ConcurrentHashMap<>();
  private final Set<TestScope> ended =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** {@code what} names the state in messages, as in "the database". */
  public Isolator(String what) {
    this.what = what;
    this.caller = Key.named("scope for " + what);
  }

  /** Starts isolating at {@code t}. The hook returns the result. */
  public Context open(Context ctx, TestScope t, Copies<C, S> copies) {
    register(new Node(t, null, new Home<>(what, copies, null)));
    RUNNING.add(this);
    t.cleanup(() -> RUNNING.remove(this));
    return ctx.with(caller, t);
  }

  /**
   * Gives {@code t} its starting state. The hook returns the result.
   *
   * <p>The scope starts from the one whose context it is given. That need not be above it: a Spring
   * context has a scope that serves many suites.
   */
  public Context enter(Context ctx, TestScope t) {
    if (ctx.find(SETTLED).orElse(null) != t) {
      for (Isolator<?, ?> each : RUNNING) {
        each.settleBeforeChild(ctx);
      }
    }
    Node source = source(ctx);
    if (source != null && source != nearest(t) && !open.containsKey(t)) {
      below(source, t, !t.runsAlone());
    } else {
      node(t);
    }
    return ctx.with(caller, t).with(SETTLED, t);
  }

  private @Nullable Node source(Context ctx) {
    return ctx.find(caller).map(open::get).orElse(null);
  }

  /** What the parent's set-up has set off belongs to the state that the child starts from. */
  private void settleBeforeChild(Context ctx) {
    Node source = source(ctx);
    try {
      if (source != null && source.mayHaveActed()) {
        source.settle(false);
      }
    } catch (Exception | AssertionError e) {
      Messages.warn(String.valueOf(e.getMessage()));
    }
  }

  private @Nullable Node nearest(TestScope t) {
    Node known = open.get(t);
    return known != null ? known : t.parent().map(this::nearest).orElse(null);
  }

  /**
   * Returns the copy that {@code t} works on.
   *
   * @throws IllegalStateException if the helper is not running in {@code t}, or {@code t} has ended
   */
  public C copy(TestScope t) {
    Node node =
        node(
            requireNonNull(
                t, "The scope is null. Give the test a TestScope parameter, and pass that."));
    TestScope asking = askingScope();
    Node own = asking == null ? null : open.get(asking);
    if (own != null && own.home != node.home && own.isBelow(node)) {
      throw own.scope.fatal(
          new IllegalStateException(
              own.scope
                  + " runs in parallel but asked for "
                  + what
                  + " of "
                  + t
                  + ", which its siblings would share. Pass its own scope: in t.parallel(name, s ->"
                  + " ...) that is s, not t. To race threads on one state, use t.async."));
    }
    return Actions.unchecked("Cannot prepare " + what + " for " + t, () -> node.home.copy(t));
  }

  /** Returns the present state of {@code t}'s copy. It is valid until {@code t} ends. */
  public S snapshot(TestScope t) {
    C copy = copy(t);
    return Actions.unchecked(
        "Cannot save " + what + " of " + t, () -> node(t).home.copies.snapshot(copy, t));
  }

  /** Returns the state that {@code t} started from. */
  public S startOf(TestScope t) {
    copy(t);
    Node node = node(t);
    synchronized (node.home) {
      return node.start();
    }
  }

  private @Nullable TestScope askingScope() {
    try {
      return Context.current().find(caller).orElse(null);
    } catch (IllegalStateException onAnotherThread) {
      return null; // the check for changes still guards the state
    }
  }

  private Node node(TestScope t) {
    Node known = open.get(t);
    if (known != null) {
      return known;
    }
    if (ended.contains(t)) {
      throw new IllegalStateException(
          t
              + " asked for "
              + what
              + " after its state was given up. Pass a scope that is still running. A helper that"
              + " needs it in an after-hook declares it as a field.");
    }
    Node parent =
        node(
            t.parent()
                .orElseThrow(
                    () ->
                        new IllegalStateException(
                            "The helper for "
                                + what
                                + " is not running in this scope. Make it a field of the suite, and"
                                + " of each helper that needs it, or pass it to t.use(). In a"
                                + " Jupiter class, read the field from @BeforeEach on.")));
    return below(parent, t, t.isParallel());
  }

  private Node below(Node parent, TestScope t, boolean parallel) {
    synchronized (parent.home) {
      Node known = open.get(t);
      return known != null
          ? known
          : register(
              Actions.unchecked(
                  "Cannot save " + what + " before " + t, () -> parent.child(t, parallel)));
    }
  }

  private Node register(Node node) {
    open.put(node.scope, node);
    node.scope.cleanup(
        () -> {
          ended.add(node.scope);
          open.remove(node.scope);
          node.end();
        });
    node.scope.onFailure(node::explain);
    node.scope.cleanupFirst(() -> node.settle(true));
    if (node.parent != null) {
      node.scope.cleanupLast(node.parent::undoLateWrites);
    }
    return node;
  }

  /** One scope. The fields that change are guarded by its home. */
  private final class Node {
    final TestScope scope;
    final @Nullable Node parent;
    final Home<C, S> home;

    /** Null if the home's copy had not been taken. */
    @Nullable S before;

    @Nullable Exception startUnread;

    /** The state that the latest children started from. */
    @Nullable S lent;

    /** While no child runs and the state should be {@link #lent}: the test that ended last. */
    @Nullable String idleAfter;

    int hooksWhenLent;
    int parallelChildren;
    boolean blamed;

    Node(TestScope scope, @Nullable Node parent, Home<C, S> home) {
      this.scope = scope;
      this.parent = parent;
      this.home = home;
    }

    boolean mayHaveActed() {
      synchronized (home) {
        return parallelChildren == 0 && (idleAfter == null || scope instanceof TestGroup);
      }
    }

    /** Without the lock, as the work that is awaited may ask for the copy. */
    void settle(boolean ending) throws Exception {
      C copy;
      synchronized (home) {
        copy = home.copy;
      }
      if (copy != null) {
        home.copies.settle(copy, scope, ending);
      }
    }

    boolean isBelow(Node other) {
      return parent != null && (parent == other || parent.isBelow(other));
    }

    Node child(TestScope t, boolean parallel) throws Exception {
      if (!t.isStep() && parallelChildren == 0) {
        lend();
      }
      idleAfter = null;
      if (parallel) {
        parallelChildren++;
        return new Node(t, this, new Home<>(what, home.copies, lent == null ? home.origin : lent));
      }
      Node child = new Node(t, this, home);
      if (t.isStep()) {
        child.readStart();
      } else {
        child.before = lent;
        home.watch(t);
      }
      return child;
    }

    /** A step is not restored, so it can do without. */
    private void readStart() {
      try {
        before = home.copy == null ? null : home.copies.current(home.copy);
      } catch (Exception e) {
        startUnread = e;
      }
    }

    S start() {
      if (startUnread != null) {
        throw new IllegalStateException(
            "Cannot tell what " + scope + " started from: " + startUnread.getMessage(),
            startUnread);
      }
      return requireNonNull(before == null ? home.start : before);
    }

    /** The scope has failed already, so nothing here fails it again. */
    void explain() {
      synchronized (home) {
        C copy = home.copy;
        if (copy == null || !open.containsKey(scope)) {
          return;
        }
        try {
          if (scope.config("ensuite.pause").orElse("").strip().equalsIgnoreCase("failed")) {
            home.copies
                .command(copy, scope)
                .ifPresent(line -> scope.log("To reach %s: %s", what, line));
          }
          List<String> lines = home.copies.describe(copy, start());
          if (!lines.isEmpty()) {
            scope.log(
                "Changed in %s:%n  %s", what, String.join(System.lineSeparator() + "  ", lines));
          }
        } catch (Exception e) {
          scope.log("Cannot show what changed in %s: %s", what, e.toString());
        }
      }
    }

    private void lend() throws Exception {
      int hooks = scope instanceof TestGroup ? 0 : scope.stats().hookTimes().size();
      if (idleAfter == null || scope instanceof TestGroup || hooks != hooksWhenLent) {
        lent = home.snapshot(scope);
        hooksWhenLent = hooks;
      } else {
        undoLateWrites();
      }
    }

    void undoLateWrites() throws Exception {
      synchronized (home) {
        String change = idleAfter == null ? null : home.changes(lent).orElse(null);
        if (change == null) {
          return;
        }
        home.warn(change, requireNonNull(idleAfter));
        home.restore(lent, "after a late write");
      }
    }

    void end() throws Exception {
      List<Action> steps = new ArrayList<>();
      boolean isHome = parent == null || parent.home != home;
      synchronized (home) {
        String last = idleAfter == null ? scope.toString() : idleAfter;
        idleAfter = null;
        Action beforeRestore = home.unwatch(scope);
        C copy = home.copy;
        if (copy != null) {
          steps.add(() -> home.copies.disconnect(copy, scope));
          if (isHome) {
            steps.add(() -> home.copies.release(copy, requireNonNull(home.start)));
          } else if (!scope.isStep()) {
            steps.add(beforeRestore);
            steps.add(() -> home.restore(before, "after " + scope));
          }
        }
        try {
          Actions.all(steps);
        } finally {
          if (parent != null && isHome) {
            parent.parallelChildEnded(last);
          } else if (parent != null && !scope.isStep()) {
            parent.idleAfter = last;
          }
        }
      }
    }

    /** The check comes when the last one ends, so no sibling is held up by it. */
    void parallelChildEnded(String last) {
      synchronized (home) {
        if (--parallelChildren > 0) {
          return;
        }
        idleAfter = last;
        try {
          Optional<String> change = home.changes(lent);
          if (change.isPresent()) {
            home.restore(lent, "of " + scope);
            if (blamed || !home.comesByItself(change.get(), lent)) {
              blame(change.get());
            } else {
              home.warn(change.get(), last);
            }
          }
        } catch (Exception e) {
          scope.error(e);
        }
      }
    }

    private void blame(String change) {
      if (!blamed) {
        blamed = true;
        scope.error(
            new IllegalStateException(
                "Something changed "
                    + what
                    + " of "
                    + scope
                    + " while its parallel children ran: "
                    + change
                    + ". Each child has its own copy, so a write"
                    + " here comes through a connection, address or application made for the"
                    + " parent, and the children would race on it. Get one in each child from its"
                    + " own scope, or run the children serially."));
      }
    }
  }
}
