package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Ends the transactions that a test leaves open on the connections of outer scopes. One would block
 * the restore, or commit into a later test.
 */
record OpenTransactions(Server server, Callable<Set<String>> sessionIds) {
  // For work that happens to be in progress when a test ends, such as a scheduler's.
  private static final long GRACE_MILLIS = 750;
  // HikariCP hands out a connection unchecked for 500 ms after its last use.
  private static final long POOL_TRUST_MILLIS = 600;
  private static final Pattern ACTIVE =
      Pattern.compile("(?s)(\\S+), ACTIVE .*?\n\\w+ thread id (\\d+),");

  private record Open(String transaction, String session) {}

  /** Returns what is to run when {@code t} has ended. */
  Action watch(TestScope t) throws Exception {
    Set<Open> older = list();
    return () -> {
      Set<Open> left = list();
      left.removeAll(older);
      long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(GRACE_MILLIS);
      while (!left.isEmpty() && System.nanoTime() - deadline < 0) {
        Thread.sleep(1);
        left.retainAll(list());
      }
      if (!left.isEmpty()) {
        server.kill(left.stream().map(Open::session).collect(Collectors.toSet()), Set.of());
        Messages.warn(
            t
                + " left a transaction open on a connection of an outer scope. It is rolled back,"
                + " and the connection is closed.");
        Thread.sleep(POOL_TRUST_MILLIS);
      }
    };
  }

  /**
   * The table innodb_trx would be simpler, but it is stale for as long as anyone keeps reading it.
   */
  private Set<Open> list() throws Exception {
    Set<String> ours = sessionIds.call();
    Set<Open> open = new HashSet<>();
    String status = ours.isEmpty() ? "" : server.rows("SHOW ENGINE INNODB STATUS").get(0).get(2);
    for (String entry : status.split("\n---TRANSACTION ", -1)) {
      Matcher active = ACTIVE.matcher(entry);
      if (active.lookingAt() && ours.contains(active.group(2))) {
        open.add(new Open(active.group(1), active.group(2)));
      }
    }
    return open;
  }
}
