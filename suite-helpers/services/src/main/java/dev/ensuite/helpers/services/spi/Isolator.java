package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.util.Collections;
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
  private final Map<TestScope, Node<C, S>> open = new ConcurrentHashMap<>();
  private final Set<TestScope> ended =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** {@code what} names the state in messages, as in "the database". */
  public Isolator(String what) {
    this.what = what;
    this.caller = Key.named("scope for " + what);
  }

  /** Starts isolating at {@code t}. The hook returns the result. */
  public Context open(Context ctx, TestScope t, Copies<C, S> copies) {
    Patience.read(t);
    register(new Node<>(t, null, new Home<>(what, copies, null)));
    RUNNING.add(this);
    t.cleanup(() -> RUNNING.remove(this));
    return ctx.with(caller, t);
  }

  /**
   * Gives {@code t} its starting state. The hook returns the result.
   *
   * <p>The scope starts from the one whose context it is given. That need not be above it: a
   * running application has a scope that serves many suites. With a {@link Turn} it works on that
   * application's copy.
   */
  public Context enter(Context ctx, TestScope t) {
    Optional<Turn> turn = Turn.of(ctx, t);
    if (ctx.find(SETTLED).orElse(null) != t) {
      settleAll(ctx);
    }
    Node<C, S> application = turn.map(Turn::application).map(this::source).orElse(null);
    Node<C, S> source = source(ctx);
    if (application != null) {
      takeTurn(turn.orElseThrow(), application, t);
    } else if (source != null && source != nearest(t) && !open.containsKey(t)) {
      below(source, t, !t.runsAlone());
    } else {
      node(t);
    }
    return ctx.with(caller, t).with(SETTLED, t);
  }

  private void takeTurn(Turn turn, Node<C, S> application, TestScope t) {
    Node<C, S> parent = turn.parent().map(open::get).orElse(null);
    boolean inside = parent != null && parent.isOn(application.home);
    Node<C, S> node = below(inside ? requireNonNull(parent) : application, t, false);
    turn.onPause(
        () -> {
          settleAll(t.context());
          node.pause();
        },
        node::resume);
    if (parent != null && !inside) {
      Actions.unchecked(
          "Cannot give " + t + " " + what + " as " + parent.scope + " left it",
          () -> {
            node.continueFrom(parent);
            return node;
          });
    }
  }

  private static void settleAll(Context ctx) {
    RUNNING.stream().distinct().forEach(each -> each.settleBeforeChild(ctx));
  }

  private @Nullable Node<C, S> source(Context ctx) {
    return ctx.find(caller).map(open::get).orElse(null);
  }

  /** What the parent's set-up has set off belongs to the state that the child starts from. */
  private void settleBeforeChild(Context ctx) {
    Node<C, S> source = source(ctx);
    try {
      if (source != null && source.mayHaveActed()) {
        source.settle(false);
      }
    } catch (Exception | AssertionError e) {
      Messages.warn(String.valueOf(e.getMessage()));
    }
  }

  private @Nullable Node<C, S> nearest(TestScope t) {
    Node<C, S> known = open.get(t);
    return known != null ? known : t.parent().map(this::nearest).orElse(null);
  }

  /**
   * Returns the copy that {@code t} works on.
   *
   * @throws IllegalStateException if the helper is not running in {@code t}, or {@code t} has ended
   */
  public C copy(TestScope t) {
    Node<C, S> node =
        node(
            requireNonNull(
                t, "The scope is null. Give the test a TestScope parameter, and pass that."));
    TestScope asking = askingScope();
    Node<C, S> own = asking == null ? null : open.get(asking);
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

  /** Returns whether a scope is another, or below it. */
  public static boolean isWithin(TestScope inner, TestScope outer) {
    return inner == outer || inner.parent().filter(parent -> isWithin(parent, outer)).isPresent();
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
    Node<C, S> node = node(t);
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

  private Node<C, S> node(TestScope t) {
    Node<C, S> known = open.get(t);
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
    Node<C, S> parent =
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

  private Node<C, S> below(Node<C, S> parent, TestScope t, boolean parallel) {
    synchronized (parent.home) {
      Node<C, S> known = open.get(t);
      return known != null
          ? known
          : register(
              Actions.unchecked(
                  "Cannot save " + what + " before " + t, () -> parent.child(t, parallel)));
    }
  }

  private Node<C, S> register(Node<C, S> node) {
    open.put(node.scope, node);
    node.scope.cleanup(
        () -> {
          ended.add(node.scope);
          open.remove(node.scope);
          node.end();
        });
    node.scope.onFailure(
        () -> {
          synchronized (node.home) {
            if (open.containsKey(node.scope)) {
              node.explain();
            }
          }
        });
    node.scope.cleanupFirst(() -> node.settle(true));
    Node<C, S> parent = node.parent;
    if (parent != null && (node.home == parent.home || !parent.isApplication())) {
      node.scope.cleanupLast(parent::undoLateWrites);
    }
    return node;
  }
}
