package dev.ensuite;

import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/**
 * Where a helper keeps what may serve the next run too, in watch mode. Anywhere else, both scopes
 * are the run, and the other methods do nothing. Safe on any thread.
 *
 * <p>What is kept must hold no class of a test, and no state that a test can see.
 *
 * <p>This interface is for calling, not for implementing: it may gain methods.
 */
public interface Lasting {
  /** Returns a scope for servers. It lasts whatever code changes. */
  TestScope servers();

  /** Returns a scope that ends when more than tests has changed, and before {@link #servers}. */
  TestScope applications();

  /**
   * Registers a check that is made between runs. If it gives a reason or throws, the scope ends,
   * and the next run gets a new one.
   *
   * @param kept one of the two scopes; any other ends with its run, and is not checked
   */
  void endIf(TestScope kept, Callable<Optional<String>> reason);

  /**
   * Says that this thread is about to start an application, which runs until {@code instance} ends.
   * Give its objects to the result once it is up. It is not kept if their fields have changed
   * since.
   */
  Consumer<Collection<?>> starting(TestScope instance);
}
