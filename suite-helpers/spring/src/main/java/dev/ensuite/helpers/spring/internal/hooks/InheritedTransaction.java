package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.helpers.sandbox.Reflect;
import java.lang.reflect.Method;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Spring notes a test's transaction in a thread local that new threads inherit, and refuses to
 * start a test on a thread that has such a note. Jupiter's pool makes a worker whenever a test
 * waits for a lock, so that worker would fail its first test.
 */
final class InheritedTransaction {
  private static final String HOLDER =
      "org.springframework.test.context.transaction.TransactionContextHolder";

  private InheritedTransaction() {}

  /** The transaction itself is not inherited, which tells the note from this thread's own. */
  static void forget() throws ReflectiveOperationException {
    if (Reflect.has("org.springframework.transaction.PlatformTransactionManager")
        && !TransactionSynchronizationManager.isActualTransactionActive()) {
      Method remove = Class.forName(HOLDER).getDeclaredMethod("removeCurrentTransactionContext");
      if (remove.trySetAccessible()) {
        remove.invoke(null);
      }
    }
  }
}
