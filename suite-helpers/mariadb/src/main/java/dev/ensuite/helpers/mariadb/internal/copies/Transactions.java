package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.services.spi.OpenTransactions;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The open transactions of one copy's sessions. */
record Transactions(Server server, Sessions sessions)
    implements OpenTransactions<Transactions.Open> {
  private static final Pattern ACTIVE =
      Pattern.compile("(?s)(\\S+), ACTIVE (.*?)\n\\w+ thread id (\\d+),");

  private static final String READERS =
      "SELECT event_id, processlist_id FROM performance_schema.events_transactions_current JOIN"
          + " performance_schema.threads USING (thread_id) WHERE state = 'ACTIVE' AND"
          + " processlist_id > 0";

  /** A transaction gets a new id with its first write. */
  record Open(String transaction, String session, boolean hasWritten) {}

  /**
   * The table innodb_trx would be simpler, but it is stale for as long as anyone keeps reading it.
   */
  @Override
  public Set<Open> list(boolean harmful) throws SQLException {
    Set<String> ours = sessions.ids();
    Set<Open> open = new HashSet<>();
    String status = ours.isEmpty() ? "" : server.rows("SHOW ENGINE INNODB STATUS").get(0).get(2);
    for (String entry : status.split("\n---TRANSACTION ", -1)) {
      Matcher active = ACTIVE.matcher(entry);
      if (active.lookingAt() && ours.contains(active.group(3))) {
        open.add(
            new Open(
                active.group(1), active.group(3), active.group(2).contains("undo log entries")));
      }
    }
    // MySQL's status leaves out those that have only read, whose locks block a restore all the
    // same.
    Set<String> listed = open.stream().map(Open::session).collect(Collectors.toSet());
    for (List<String> row :
        ours.isEmpty() || server.isMariaDb() ? List.<List<String>>of() : server.rows(READERS)) {
      if (ours.contains(row.get(1)) && !listed.contains(row.get(1))) {
        open.add(new Open(row.get(0), row.get(1), false));
      }
    }
    return open;
  }

  /** A pool may lend the connection again without a check, so it stays open where it can. */
  @Override
  public void end(Set<Open> transactions) throws SQLException {
    Set<String> ended = new HashSet<>();
    for (Open open : transactions) {
      if (!sessions
          .find(open.session)
          .map(session -> session.rollBack(open.hasWritten))
          .orElse(false)) {
        ended.add(open.session);
      }
    }
    server.kill(ended, Set.of());
  }
}
