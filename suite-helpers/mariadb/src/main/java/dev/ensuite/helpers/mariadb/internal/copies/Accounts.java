package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.Action;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Machine;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The logins to one copy. They have every right in its databases and none in another, and cannot
 * change the server's settings or stop its log. Safe on any thread.
 */
final class Accounts {
  private final Server server;
  private final String database;

  // A view or trigger stops working when its definer is dropped, so these get new passwords
  // instead.
  private final Deque<ServerUrl> idle = new ConcurrentLinkedDeque<>();

  private final Queue<String> made = new ConcurrentLinkedQueue<>();

  Accounts(Server server, String database) {
    this.server = server;
    this.database = database;
  }

  private ServerUrl create() throws SQLException {
    ServerUrl login = server.url(database).as(server.newName(), Machine.password());
    server.rows("CREATE USER " + login.user() + " IDENTIFIED BY " + Sql.text(login.password()));
    made.add(login.user());
    return login;
  }

  void dropAll() throws SQLException {
    server.rows("DROP USER IF EXISTS " + String.join(", ", made));
  }

  ServerUrl take() throws SQLException {
    ServerUrl kept = idle.poll();
    if (kept != null) {
      return kept;
    }
    ServerUrl login = create();
    String to = " TO " + login.user() + " WITH GRANT OPTION";
    // Of two grants that match a database, only the more exact one counts.
    server.rows(
        (server.isEmbedded()
                ? "GRANT SELECT ON mysql.* TO " + login.user() + "; GRANT ALL ON `%`.*"
                : "GRANT ALL ON " + database + ".*")
            + to
            + "; GRANT CREATE USER, PROCESS, RELOAD, REPLICATION SLAVE, REPLICATION CLIENT ON *.*"
            + to);
    List<String> rights =
        new ArrayList<>(
            server.isMariaDb()
                ? List.of("SET USER ON *.*", "SELECT ON mysql.proc")
                : List.of(
                    "ROLE_ADMIN ON *.*",
                    server.hasVersion(8, 2) ? "SET_ANY_DEFINER ON *.*" : "SET_USER_ID ON *.*"));
    rights.addAll(server.needsSuper() ? List.of("SUPER ON *.*") : List.of());
    for (String right : rights) {
      try {
        server.rows("GRANT " + right + " TO " + login.user());
      } catch (SQLException notOursToGive) {
        // Only a statement that needs it fails, and the server then names the right.
      }
    }
    return login;
  }

  /** Shuts out whoever has the old password, and then has its sessions ended. */
  void giveBack(ServerUrl login, Action endSessions) throws Exception {
    ServerUrl next = login.as(login.user(), Machine.password());
    server.rows("ALTER USER " + next.user() + " IDENTIFIED BY " + Sql.text(next.password()));
    endSessions.run();
    idle.push(next);
  }

  /** Returns a new login with the rights of a role or user. The caller drops it. */
  ServerUrl like(String role) throws SQLException {
    List<String> hosts =
        server.list(
            "SELECT host FROM mysql.user WHERE user = "
                + Sql.text(role)
                + " ORDER BY host = '%' DESC");
    if (hosts.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no role or user '"
              + role
              + "'. Create it in a migration. The server has "
              + server.list(
                  "SELECT DISTINCT user FROM mysql.user WHERE user NOT REGEXP"
                      + " '^(ensuite_|mariadb[.]|mysql[.])' ORDER BY 1")
              + ".");
    }
    ServerUrl login = create();
    String name = Sql.text(role) + (hosts.get(0).isEmpty() ? "" : "@" + Sql.text(hosts.get(0)));
    if (server.isMariaDb()) {
      copyGrants(name, login.user());
    } else {
      // In MySQL, a user can be granted as a role is.
      server.rows(
          "GRANT " + name + " TO " + login.user() + "; SET DEFAULT ROLE ALL TO " + login.user());
    }
    return login;
  }

  /** Only a role's creator could grant the role itself. Its list includes the roles that it has. */
  private void copyGrants(String from, String to) throws SQLException {
    for (String grant : server.list("SHOW GRANTS FOR " + from)) {
      if (grant.startsWith("SET DEFAULT ROLE ")) {
        copyGrants(grant.replaceFirst("SET DEFAULT ROLE (.*) FOR .*", "$1"), to);
      } else if (grant.contains(" ON ")
          && (!grant.contains(" `ensuite_") || grant.contains("`" + database + "`."))) {
        server.rows(grant.replaceFirst("(?s) TO (`|PUBLIC).*", " TO " + to));
      }
    }
  }
}
