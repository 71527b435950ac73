package dev.ensuite.helpers.redis;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.redis.internal.ContainerCopies;
import dev.ensuite.helpers.redis.internal.Instance;
import dev.ensuite.helpers.redis.internal.InstanceCopies;
import dev.ensuite.helpers.redis.internal.State;
import dev.ensuite.helpers.services.Snapshot;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.Isolator;
import dev.ensuite.helpers.services.spi.Placement;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.net.URI;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A real Redis server in which tests never see each other's changes.
 *
 * <p>Every test and subtest starts from its parent's state, and its changes are gone when it ends,
 * unless it is a step. A serial scope works on its parent's server; a parallel one gets a server of
 * its own from a pool when it first asks. Always pass the caller's own scope.
 *
 * <p>{@code ensuite.redis.binary} names another server program, such as a newer Redis or Valkey.
 * {@code ensuite.redis.url} names running servers to use instead. Every method is safe on any
 * thread.
 */
public final class Redis
    implements Addressable, BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private static final Key<InstanceCopies> POOL = Key.named("Redis servers");

  private final @Nullable Supplier<DeclaredContainer> container;
  private final Isolator<Instance, State> isolation = new Isolator<>("the cache");

  /** Creates a helper whose cache starts empty. */
  public Redis() {
    this(null);
  }

  private Redis(@Nullable Supplier<DeclaredContainer> container) {
    this.container = container;
  }

  /**
   * Returns a helper that works on a declared container, as in {@code on(Containers.of(redis))}. It
   * holds one test's state at a time, and is left as it was found.
   */
  @CheckReturnValue
  public Redis on(Supplier<DeclaredContainer> declared) {
    return new Redis(requireNonNull(declared, "declared"));
  }

  /**
   * Returns {@code redis://user:password@host:port} for {@code t}'s server. The user, and the
   * connections made with it, end with {@code t}.
   */
  public URI uri(TestScope t) {
    Instance instance = isolation.copy(t);
    return Actions.unchecked("Cannot make a login for " + t, () -> instance.login(t));
  }

  @Override
  public String kind() {
    return "redis";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) {
    URI at = uri(t);
    String[] login = Objects.requireNonNullElse(at.getUserInfo(), ":").split(":", 2);
    return ServiceAddress.of("redis://" + at.getHost() + ":" + at.getPort())
        .login(login[0], login[1]);
  }

  /** Saves the keys, functions and configuration of {@code t}'s server. */
  public Snapshot snapshot(TestScope t) {
    Instance instance = isolation.copy(t);
    return Actions.unchecked("Cannot save the cache of " + t, instance::snapshot);
  }

  /** Puts {@code t}'s server in a state from {@link #snapshot}. Keys keep their time of expiry. */
  public void restore(TestScope t, Snapshot snapshot) {
    if (!(snapshot instanceof State state)) {
      throw new IllegalArgumentException("The snapshot was not taken by a Redis helper.");
    }
    Instance instance = isolation.copy(t);
    Actions.unchecked("Cannot restore the cache of " + t, () -> instance.restore(state));
  }

  /** Empties {@code t}'s server and puts its configuration back. */
  public void reset(TestScope t) {
    restore(t, State.EMPTY);
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    Placement placement =
        container == null
            ? Placement.of(ctx, this).orElse(null)
            : new Placement(container.get(), "");
    return isolation.open(
        ctx,
        t,
        placement == null
            ? t.lasting().servers().shared(POOL, InstanceCopies::start)
            : ContainerCopies.of(placement, t));
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }
}
