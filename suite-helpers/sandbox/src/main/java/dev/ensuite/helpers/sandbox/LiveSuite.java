package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives one class and each of its tests and subtests a lane of its {@link LiveApp}s. */
final class LiveSuite implements BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private static final Key<Holder> KEY = Key.named("lane of the live applications");

  /** One scope's use of a lane. */
  private static final class Holder {
    final LiveApplication application;
    final TestScope scope;
    final LaneUser user;
    final @Nullable Holder outer;

    // Guarded by this.
    private int children;

    Holder(LiveApplication application, TestScope scope, LaneUser user, @Nullable Holder outer) {
      this.application = application;
      this.scope = scope;
      this.user = user;
      this.outer = outer;
    }

    /** A step works on its parent's lane, which parallel siblings may have left it without. */
    synchronized void childBegins(TestScope child) {
      children++;
      if (child.isStep()) {
        user.take();
      }
    }

    /** A group's body goes on once it has no child running, and needs its state back. */
    synchronized void childEnded() {
      if (--children == 0 && scope instanceof TestGroup && user.lane().isEmpty()) {
        user.take();
      }
    }
  }

  private final LiveApplication application;

  LiveSuite(LiveApplication application) {
    this.application = application;
  }

  static Instance instanceOf(LiveApp app, TestScope t) {
    for (Holder at = t.context().find(KEY).orElse(null); at != null; at = at.outer) {
      if (at.application.apps().contains(app)) {
        Optional<Lane> lane = at.user.lane();
        if (lane.isEmpty()
            && Context.current().find(KEY).filter(own -> own.scope != t).isPresent()) {
          throw new IllegalStateException(
              t + " has no instance while its parallel children run. Pass the caller's own scope.");
        }
        return requireNonNull(instances(lane.orElseGet(at.user::take)).get(app));
      }
    }
    throw new IllegalStateException(
        "This LiveApp is not running in " + t + ". Make it a field of the test class.");
  }

  private static Map<LiveApp, Instance> instances(Lane lane) {
    return ((LiveApplication.Running) lane.instance()).instances();
  }

  static TestScope runOf(TestScope t) {
    return t.parent().map(LiveSuite::runOf).orElse(t);
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) throws Exception {
    return enter(ctx, t);
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) throws Exception {
    return enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) throws Exception {
    return enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) throws Exception {
    return enter(ctx, t);
  }

  private Context enter(Context ctx, TestScope t) throws Exception {
    Holder outer = ctx.find(KEY).orElse(null);
    Holder parent =
        Stream.iterate(outer, Objects::nonNull, at -> at.outer)
            .filter(at -> at.application.equals(application))
            .findFirst()
            .orElse(null);
    if (parent != null && parent.scope == t) {
      return ctx;
    }
    Set<LaneUser.Trait> traits =
        t.isStep()
            ? Set.of(LaneUser.Trait.STEP)
            : t.isParallel() ? Set.of(LaneUser.Trait.CONCURRENT) : Set.of();
    // With a class, a user comes back to the lane on which it began.
    Class<?> type = t.method().isEmpty() || t instanceof TestGroup ? Object.class : null;
    LaneUser user =
        new LaneUser(runOf(t), application, parent == null ? null : parent.user, type, traits);
    // Twice, so that it follows the services' last checks.
    t.cleanupLast(() -> t.cleanupLast(() -> leave(user, parent)));
    if (parent != null) {
      parent.childBegins(t);
    }
    for (Instance instance : instances(user.take()).values()) {
      instance.blameCrashOn(runOf(t), "between two tests");
      instance.revive();
    }
    Context entered = user.enter(ctx, t);
    t.cleanupFirst(
        () ->
            instances(user.take())
                .values()
                .forEach(instance -> instance.blameCrashOn(t, "during " + t)));
    return entered.with(KEY, new Holder(application, t, user, outer));
  }

  private void leave(LaneUser user, @Nullable Holder parent) {
    if (parent == null && !application.outlivesSuite()) {
      user.discard(true);
    }
    user.release();
    if (parent != null) {
      parent.childEnded();
    }
  }
}
