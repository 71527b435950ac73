package dev.ensuite.helpers.services;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.CopyPool;
import dev.ensuite.helpers.services.spi.Isolator;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.concurrent.Callable;

/**
 * Gives every scope its own state of a {@link StatefulService}. A test or subtest starts from its
 * parent's state, and its changes are gone when it ends, unless it is a step. A serial scope works
 * on its parent's instance, and a parallel one gets an instance from a pool when it first asks.
 *
 * @param <T> the service
 */
public final class Isolated<T extends StatefulService<?>>
    implements BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private final Callable<T> factory;
  private final Isolator<StatefulService<Object>, Object> isolation =
      new Isolator<>("the isolated service");

  private Isolated(Callable<T> factory) {
    this.factory = factory;
  }

  /** The factory returns a new instance that is not yet started. It may be called on any thread. */
  public static <T extends StatefulService<?>> Isolated<T> of(Callable<T> factory) {
    return new Isolated<>(requireNonNull(factory, "factory"));
  }

  /**
   * Returns the instance for {@code t}, which is the caller's own scope. Do not keep it past that.
   */
  @SuppressWarnings("unchecked") // the pool holds only what the factory made
  public T get(TestScope t) {
    return (T) isolation.copy(t);
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    return isolation.open(ctx, t, new Pool(t));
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

  private final class Pool extends CopyPool<StatefulService<Object>, Object>
      implements ServiceCopies<StatefulService<Object>, Object> {
    private final Set<Object> running =
        Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

    Pool(TestScope owner) {
      super(owner);
    }

    @Override
    @SuppressWarnings("unchecked") // a snapshot only goes back to the class that made it
    protected StatefulService<Object> create() throws Exception {
      StatefulService<Object> service =
          (StatefulService<Object>) requireNonNull(factory.call(), "The factory returned null");
      if (!running.add(service)) {
        throw new IllegalStateException(
            "The factory returned an instance of "
                + service.name()
                + " that is in use. Return a new one each time.");
      }
      new Services().add(service).startAll();
      return service;
    }

    @Override
    protected void reset(StatefulService<Object> service) throws Exception {
      service.reset();
    }

    @Override
    protected void destroy(StatefulService<Object> service) throws Exception {
      service.stop();
    }
  }
}
