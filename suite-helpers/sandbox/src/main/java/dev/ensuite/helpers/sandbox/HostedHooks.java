package dev.ensuite.helpers.sandbox;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.FieldOwner;
import dev.ensuite.Helper;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.lang.reflect.Field;
import java.util.Optional;
import java.util.Set;

/** Owns the service fields of a {@link HostedClass}, and lets each of its scopes onto its lane. */
final class HostedHooks implements FieldOwner, BeforeEachSuite, BeforeTest {
  private static final Key<Entered> KEY = Key.named("lane of the framework's application");

  private record Entered(TestScope scope, LaneUser user) {}

  private final HostedClass hosted = HostedClass.current().orElseThrow();

  @Override
  public Optional<Helper> claim(Class<?> suite, Field field) {
    return Optional.ofNullable(hosted.top.servicesOf(suite).get(field)).map(SandboxService::helper);
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) throws Exception {
    HostedApplication application = hosted.prepare();
    Entered outer = ctx.find(KEY).orElse(null);
    if (!application.hasStarted() || (outer != null && outer.scope == t)) {
      return ctx;
    }
    LaneUser user = outer == null ? hosted.user() : below(outer.user, application, t);
    if (outer == null) {
      // Those that the application has turned out not to use.
      hosted.top.allServices().forEach(field -> application.lane().add(field.getValue()));
    } else if (outer.scope.method().isEmpty()) {
      application.awaitTasks(outer.scope); // they are part of the class's set-up
    }
    Context entered = user.enter(ctx, t);
    t.cleanupFirst(() -> application.awaitTasks(t));
    return entered.with(KEY, new Entered(t, user));
  }

  private static LaneUser below(LaneUser parent, HostedApplication application, TestScope t) {
    LaneUser user =
        new LaneUser(
            LiveSuite.runOf(t),
            application.services,
            parent,
            null,
            t.isStep() ? Set.of(LaneUser.Trait.STEP) : Set.of());
    // Twice, so that it follows the services' last checks.
    t.cleanupLast(() -> t.cleanupLast(user::release));
    return user;
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) throws Exception {
    if (!hosted.prepare().hasStarted()) {
      throw new IllegalStateException(
          "The application has started without asking the sandbox for its services, so "
              + t
              + " would not be isolated. The sandbox does not know this version of its framework.");
    }
    return beforeEachSuite(ctx, t);
  }
}
