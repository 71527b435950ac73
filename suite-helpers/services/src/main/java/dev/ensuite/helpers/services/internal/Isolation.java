package dev.ensuite.helpers.services.internal;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The isolation rule. The scope where a helper starts, and each parallel scope below it, is a
 * <em>home</em> with a copy of its own, taken when first asked for. A serial scope works on its
 * home's copy, between a snapshot and a restore.
 */
public final class Isolation<C, S> {
  private final String what;
  private final Key<TestScope> caller;
  private final Map<TestScope, Node> open = new ConcurrentHashMap<>();
  private final Set<TestScope> ended =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** {@code what} names the state in messages, as in "the database". */
  public Isolation(String what) {
    this.what = what;
    this.caller = Key.named("scope for " + what);
  }

  /** Starts isolating at {@code t}. */
  public Context open(Context ctx, TestScope t, Copies<C, S> copies) {
    register(new Node(t, null, new Home(copies, null)));
    return ctx.with(caller, t);
  }

  /**
   * Called as each test and subtest starts, since an application may write without anyone asking.
   */
  public Context enter(Context ctx, TestScope t) {
    node(t);
    return ctx.with(caller, t);
  }

  /** Returns the copy that {@code t} works on. */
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
    return Steps.unchecked("Cannot prepare " + what + " for " + t, () -> node.home.copy(t));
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
    synchronized (parent.home) {
      known = open.get(t);
      return known != null
          ? known
          : register(
              Steps.unchecked("Cannot save " + what + " before " + t, () -> parent.child(t)));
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
    return node;
  }

  /** One copy and the state of its use. Guarded by its own monitor. */
  private final class Home {
    final Copies<C, S> copies;
    final @Nullable S origin;
    @Nullable C copy;
    @Nullable S start;

    /** The state that a failed restore has left owing. */
    @Nullable S owed;

    Home(Copies<C, S> copies, @Nullable S origin) {
      this.copies = copies;
      this.origin = origin;
    }

    synchronized C copy(TestScope asker) throws Exception {
      if (copy == null) {
        C fresh = copies.acquire(origin);
        start = copies.snapshot(fresh, asker);
        copy = fresh;
      }
      if (owed != null) {
        restore(owed, "after an earlier test");
      }
      return copy;
    }

    /** Null stands for the state that the copy starts in, as long as it has not been taken. */
    @Nullable S snapshot(TestScope owner) throws Exception {
      return copy == null ? null : copies.snapshot(copy(owner), owner);
    }

    void restore(@Nullable S state, String when) {
      if (copy == null) {
        return;
      }
      owed = requireNonNull(state == null ? start : state);
      try {
        copies.restore(copy, owed);
      } catch (Exception e) {
        throw new IllegalStateException(
            "Cannot restore " + what + " " + when + ": " + e.getMessage(), e);
      }
      owed = null;
    }
  }

  /** One scope. The fields that change are guarded by its home. */
  private final class Node {
    final TestScope scope;
    final @Nullable Node parent;
    final Home home;
    @Nullable S before;
    Action beforeRestore = () -> {};

    int parallelChildren;
    @Nullable S lent;
    boolean blamed;

    Node(TestScope scope, @Nullable Node parent, Home home) {
      this.scope = scope;
      this.parent = parent;
      this.home = home;
    }

    boolean isBelow(Node other) {
      return parent != null && (parent == other || parent.isBelow(other));
    }

    Node child(TestScope t) throws Exception {
      if (t.isParallel()) {
        lent = parallelChildren == 0 ? home.snapshot(scope) : lent;
        parallelChildren++;
        return new Node(t, this, new Home(home.copies, lent == null ? home.origin : lent));
      }
      Node child = new Node(t, this, home);
      child.before = t.isStep() ? null : home.snapshot(scope);
      if (home.copy != null && !t.isStep()) {
        child.beforeRestore = home.copies.watch(home.copy);
      }
      return child;
    }

    void end() throws Exception {
      List<Action> steps = new ArrayList<>();
      boolean isHome = parent == null || parent.home != home;
      synchronized (home) {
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
          Steps.all(steps);
        } finally {
          if (isHome && parent != null) {
            parent.parallelChildEnded();
          }
        }
      }
    }

    /** The check comes when the last one ends, so no sibling is held up by it. */
    void parallelChildEnded() {
      synchronized (home) {
        if (--parallelChildren > 0 || home.copy == null) {
          return;
        }
        try {
          if (home.copies.hasChanged(home.copy, requireNonNull(lent == null ? home.start : lent))) {
            blame();
            home.restore(lent, "of " + scope);
          }
        } catch (Exception e) {
          scope.error(e);
        }
      }
    }

    private void blame() {
      if (!blamed) {
        blamed = true;
        scope.error(
            new IllegalStateException(
                "Something changed "
                    + what
                    + " of "
                    + scope
                    + " while its parallel children ran. Each child has its own copy, so a write"
                    + " here comes through a connection, address or application made for the"
                    + " parent, and the children would race on it. Get one in each child from its"
                    + " own scope, or run the children serially."));
      }
    }
  }
}
