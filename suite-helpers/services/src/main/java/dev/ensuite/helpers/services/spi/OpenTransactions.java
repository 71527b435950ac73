package dev.ensuite.helpers.services.spi;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import java.util.HashSet;
import java.util.Set;

/**
 * The transactions on one copy's connections. One that a test leaves open on the connection of an
 * outer scope would block the restore, or commit into a later test.
 *
 * @param <T> tells one transaction from every other, also of the same session
 */
public interface OpenTransactions<T> {
  /** Returns those that are open. With {@code harmful}, it may leave out any that block nothing. */
  Set<T> list(boolean harmful) throws Exception;

  /** Rolls them back, and waits until they can do no more. */
  void end(Set<T> transactions) throws Exception;

  /**
   * Returns what is to run when a scope that starts now has ended. No server tells a forgotten
   * transaction from a scheduler's that is between two statements, so each gets a moment to finish.
   */
  default Action watch(TestScope t) throws Exception {
    Set<T> older = list(false);
    return () -> {
      Set<T> left = new HashSet<>(list(true));
      left.removeAll(older);
      Patience.Limit limit = Waits.TRANSACTION.start();
      while (!left.isEmpty() && limit.pause()) {
        left.retainAll(list(true));
      }
      if (!left.isEmpty()) {
        end(left);
        Messages.warn(
            t
                + " left a transaction open on a connection of an outer scope. "
                + limit.ranOut("It is rolled back, as it did not end"));
      }
    };
  }
}
