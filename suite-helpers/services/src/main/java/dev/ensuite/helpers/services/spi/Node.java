package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.HelperScope;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One scope's place in an {@link Isolator}. The fields that change are guarded by its home. */
final class Node<C, S> {
  /** What a scope and those above it have made of the state that an application started with. */
  private record SetUp<S>(S from, S to) {}

  final TestScope scope;

  /** From a pause on, it is the application. */
  volatile @Nullable Node<C, S> parent;

  final Home<C, S> home;

  /** What its end restores. Null if the home's copy had not been taken. */
  private @Nullable S before;

  /** What it started from, if that came from a scope that is not its parent here. */
  private @Nullable S carriedIn;

  private @Nullable Exception startUnread;

  /** The state that the latest children started from. */
  private @Nullable S childrensStart;

  /** While no child runs and nothing should change: the test that ended last. */
  private @Nullable String idleAfter;

  private int hooksAtChildrensStart;
  private int parallelChildren;
  private BooleanSupplier onlySchedulersWrote = () -> false;
  private boolean hadChildren;
  private boolean blamed;
  private boolean paused;
  private @Nullable SetUp<S> whilePaused;

  Node(TestScope scope, @Nullable Node<C, S> parent, Home<C, S> home) {
    this.scope = scope;
    this.parent = parent;
    this.home = home;
  }

  /** Whether it is the scope of a running application, which has no code of its own. */
  boolean isApplication() {
    return scope instanceof HelperScope;
  }

  private boolean isInApplication() {
    return root().isApplication();
  }

  private Node<C, S> root() {
    Node<C, S> above = parent;
    return above == null ? this : above.root();
  }

  boolean isBelow(Node<C, S> other) {
    return parent != null && (parent == other || parent.isBelow(other));
  }

  /** Whether the home is in its state, or in that of a child. */
  boolean isOn(Home<C, S> other) {
    synchronized (home) {
      return home == other && !paused;
    }
  }

  /**
   * Whether the scope's own code may have run since its last child began: a group's body, or a hook
   * of a helper that has started meanwhile.
   */
  boolean mayHaveActed() {
    synchronized (home) {
      return parallelChildren == 0
          && (idleAfter == null
              || scope instanceof TestGroup
              || (!isApplication() && hooksRun() != hooksAtChildrensStart));
    }
  }

  private int hooksRun() {
    return scope instanceof TestGroup ? 0 : scope.stats().hookTimes().size();
  }

  /** Without the lock, as the work that is awaited may ask for the copy. */
  void settle(boolean ending) throws Exception {
    C copy;
    synchronized (home) {
      copy = paused ? null : home.copy;
    }
    if (copy != null) {
      home.copies.settle(copy, scope, ending);
    }
  }

  Node<C, S> child(TestScope t, boolean parallel) throws Exception {
    if (home.copy != null) {
      home.copies.beforeChild(home.copy, scope, isApplication() ? !hadChildren : mayHaveActed());
    }
    if (isApplication()) {
      prepareApplication(parallel);
    } else {
      if (!t.isStep() && parallelChildren == 0 && !paused) {
        prepareForChild();
      }
      idleAfter = null;
      if (parallel && parallelChildren++ == 0 && home.copy != null && !isInApplication()) {
        onlySchedulersWrote = home.copies.watchWriters(home.copy);
      }
    }
    hadChildren = true;
    if (parallel) {
      S origin = childrensStart == null ? home.origin : childrensStart;
      return new Node<>(t, this, new Home<>(home.what, home.copies, origin));
    }
    Node<C, S> child = new Node<>(t, this, home);
    if (t.isStep()) {
      child.readStart();
    } else {
      child.before = childrensStart;
      home.watch(t);
    }
    return child;
  }

  /** Its background work goes on beside children that have copies, and is undone before others. */
  private void prepareApplication(boolean parallel) throws Exception {
    if (!hadChildren) {
      childrensStart = home.snapshot(scope);
      idleAfter = "the application's start";
    } else if (!parallel) {
      undoLateWrites();
    }
    idleAfter = parallel ? idleAfter : null;
  }

  private void prepareForChild() throws Exception {
    if (parallelChildren > 0 || mayHaveActed()) {
      childrensStart = home.snapshot(scope);
      hooksAtChildrensStart = hooksRun();
    } else {
      undoLateWrites();
    }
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
          "Cannot tell what " + scope + " started from: " + startUnread.getMessage(), startUnread);
    }
    return requireNonNull(carriedIn != null ? carriedIn : before == null ? home.start : before);
  }

  /** Starts from the state of a scope that is paused, or on another copy. */
  void continueFrom(Node<C, S> other) throws Exception {
    SetUp<S> setUp;
    synchronized (other.home) {
      setUp = other.paused ? other.whilePaused : other.setUp();
    }
    if (setUp != null) {
      synchronized (home) {
        home.copies.carry(home.copy(scope), setUp.from, setUp.to);
        carriedIn = home.snapshot(scope);
      }
    }
  }

  /** Returns null if the state is still the application's. */
  private @Nullable SetUp<S> setUp() throws Exception {
    if (home.copy == null) {
      return null;
    }
    prepareForChild();
    S from = applicationsState();
    return home.changes(from).isEmpty() ? null : new SetUp<>(from, requireNonNull(childrensStart));
  }

  private S applicationsState() {
    S found = null;
    for (Node<C, S> at = this; at.parent != null; at = at.parent) {
      S its = at.before == null ? at.home.start : at.before;
      found = its == null ? found : its;
    }
    return requireNonNull(found);
  }

  /** Saves its state, and leaves the home as it found it. The scopes above it are paused next. */
  void pause() throws Exception {
    synchronized (home) {
      S found = before;
      carriedIn = carriedIn != null || home.copy == null ? carriedIn : start();
      Actions.all(
          List.of(
              home.unwatch(scope),
              () -> whilePaused = setUp(),
              () -> {
                paused = true;
                idleAfter = scope.toString();
                requireNonNull(parent).idleAfter = idleAfter;
                parent = root();
                before = parent.childrensStart;
                home.restore(found, "after the set-up of " + scope);
              }));
    }
  }

  void resume() throws Exception {
    synchronized (home) {
      requireNonNull(parent).prepareApplication(false);
      paused = false;
      idleAfter = null;
      home.watch(scope);
      if (whilePaused != null) {
        home.copies.carry(home.copy(scope), whilePaused.from, whilePaused.to);
      }
    }
  }

  /** The scope has failed already, so nothing here fails it again. The caller holds the home. */
  void explain() {
    C copy = home.copy;
    if (copy == null || paused) {
      return;
    }
    try {
      if (scope.config("ensuite.pause").orElse("").strip().equalsIgnoreCase("failed")) {
        home.copies
            .command(copy, scope)
            .ifPresent(line -> scope.log("To reach %s: %s", home.what, line));
      }
      List<String> lines = home.copies.describe(copy, start());
      if (!lines.isEmpty()) {
        scope.log(
            "Changed in %s:%n  %s", home.what, String.join(System.lineSeparator() + "  ", lines));
      }
    } catch (Exception e) {
      scope.log("Cannot show what changed in %s: %s", home.what, e.toString());
    }
  }

  void undoLateWrites() throws Exception {
    synchronized (home) {
      String change =
          idleAfter == null || paused ? null : home.changes(childrensStart).orElse(null);
      if (change == null) {
        return;
      }
      home.warn(change, requireNonNull(idleAfter));
      home.restore(childrensStart, "after a late write");
    }
  }

  void end() throws Exception {
    List<Action> steps = new ArrayList<>();
    boolean isHome = parent == null || parent.home != home;
    synchronized (home) {
      String last = idleAfter == null ? scope.toString() : idleAfter;
      boolean restores = !isHome && !scope.isStep() && !paused;
      idleAfter = null;
      Action beforeRestore = home.unwatch(scope);
      C copy = home.copy;
      if (copy != null) {
        steps.add(() -> home.copies.disconnect(copy, scope));
        if (isHome) {
          steps.add(() -> home.copies.release(copy, requireNonNull(home.start)));
        } else if (restores) {
          steps.add(beforeRestore);
          steps.add(() -> home.restore(before, "after " + scope));
        }
      }
      try {
        Actions.all(steps);
      } finally {
        if (parent != null && isHome && !parent.isApplication()) {
          parent.parallelChildEnded(last);
        } else if (parent != null && restores) {
          parent.idleAfter = last;
        }
      }
    }
  }

  /** The check comes when the last one ends, so no sibling is held up by it. */
  private void parallelChildEnded(String last) {
    synchronized (home) {
      if (--parallelChildren > 0) {
        return;
      }
      idleAfter = last;
      boolean scheduled = onlySchedulersWrote.getAsBoolean();
      onlySchedulersWrote = () -> false;
      try {
        Optional<String> change = paused ? Optional.empty() : home.changes(childrensStart);
        if (change.isPresent()) {
          home.restore(childrensStart, "of " + scope);
          judge(change.get(), last, scheduled);
        }
      } catch (Exception e) {
        scope.error(e);
      }
    }
  }

  private void judge(String change, String last, boolean scheduled) throws Exception {
    if (blamed || isInApplication()) {
      return; // a sandbox sends the application's own background work here
    }
    if (scheduled || home.comesByItself(change, childrensStart, scope)) {
      home.warn(change, last);
      return;
    }
    blamed = true;
    scope.error(
        new IllegalStateException(
            "Something changed "
                + home.what
                + " of "
                + scope
                + " while its parallel children ran: "
                + change
                + ". Each child has its own copy, so a write here comes through a connection,"
                + " address or application made for the parent, and the children would race on"
                + " it. Get one in each child from its own scope, or run the children serially. "
                + Waits.BEAT
                    .start(scope)
                    .ranOut("It is not taken for a scheduler's write, as it did not come again")));
  }
}
