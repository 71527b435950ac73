package dev.ensuite.helpers.services;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.TestScope;

/**
 * A service whose state can be saved and put back. As a helper field, each serial test and subtest
 * starts from its parent's state and leaves it as it was. For parallel ones, which need copies, use
 * {@link Isolated}.
 *
 * @param <S> a snapshot: immutable, and equal to another of the same state. Without such an {@code
 *     equals}, a change made while parallel children run is not noticed.
 */
public interface StatefulService<S> extends Service, BeforeEachSuite, BeforeTest, BeforeSubtest {
  /** Puts back the state that the service has after its start. */
  void reset() throws Exception;

  /** Returns the state as it is now. */
  S snapshot() throws Exception;

  /** Replaces the state with a snapshot, which may come from another instance of the class. */
  void restore(S snapshot) throws Exception;

  @Override
  default Context beforeSuite(Context ctx, TestScope t) throws Exception {
    Service.super.beforeSuite(ctx, t);
    return Lone.open(this, ctx, t);
  }

  @Override
  default Context beforeEachSuite(Context ctx, TestScope t) throws Exception {
    return Lone.enter(this, ctx, t);
  }

  @Override
  default Context beforeTest(Context ctx, TestScope t) throws Exception {
    return Lone.enter(this, ctx, t);
  }

  @Override
  default Context beforeSubtest(Context ctx, TestScope t) throws Exception {
    return Lone.enter(this, ctx, t);
  }
}
