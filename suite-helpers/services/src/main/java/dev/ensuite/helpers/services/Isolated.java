package dev.ensuite.helpers.services;

import static java.util.Objects.requireNonNull;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.Isolation;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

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
  private final Isolation<StatefulService<Object>, Object> isolation =
      new Isolation<>("the isolated service");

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
    Pool pool = new Pool();
    t.cleanup(pool.all::stopAll);
    return isolation.open(ctx, t, pool);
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

  private final class Pool extends ServiceCopies<StatefulService<Object>, Object> {
    final Services all = new Services();
    private final Deque<StatefulService<Object>> idle = new ConcurrentLinkedDeque<>();

    @Override
    @SuppressWarnings("unchecked") // a snapshot only goes back to the class that made it
    public StatefulService<Object> acquire(@Nullable Object state) throws Exception {
      StatefulService<Object> service = idle.poll();
      if (service == null) {
        service =
            (StatefulService<Object>) requireNonNull(factory.call(), "The factory returned null");
        all.startCopy(service);
      }
      if (state != null) {
        service.restore(state);
      }
      return service;
    }

    /** An instance whose reset throws never gets back into the pool. */
    @Override
    public void release(StatefulService<Object> service, Object start) throws Exception {
      service.reset();
      idle.push(service);
    }
  }
}
