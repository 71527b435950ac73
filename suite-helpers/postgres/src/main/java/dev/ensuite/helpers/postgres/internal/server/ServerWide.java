package dev.ensuite.helpers.postgres.internal.server;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What no restore undoes, and a new server would not have. It decides whether one is kept. */
public final class ServerWide {
  // Each with its content after a line break.
  private static final String ALL =
      """
      SELECT 'the role ' || rolname || chr(10) || md5(r::text) FROM pg_authid r
        WHERE rolname !~ '^(pg_|ensuite|postgres$)'
      UNION ALL SELECT 'the database ' || datname FROM pg_database
        WHERE datname !~ '^(ensuite_|template[01]$|postgres$)'
      UNION ALL SELECT 'the setting ' || name FROM pg_file_settings WHERE sourcefile ~ 'auto.conf$'
      """;

  private final Server server;
  private final Set<String> ofMigrations = ConcurrentHashMap.newKeySet();

  ServerWide(Server server) {
    this.server = server;
  }

  /** It throws if the server is down. */
  private List<String> read() throws SQLException {
    return server.list(server.isEmbedded() ? ALL : "SELECT '' WHERE false");
  }

  /**
   * Comes before migrations, and the result after them. What they have made is in order for as long
   * as {@code owner} lasts.
   */
  public Action beforeMigrations(TestScope owner) throws SQLException {
    if (owner.lasting().servers() == owner.lasting().applications()) {
      return () -> {}; // nothing is kept
    }
    List<String> before = read();
    return () -> {
      Set<String> made = new HashSet<>(read());
      before.forEach(made::remove);
      ofMigrations.addAll(made);
      owner.cleanup(() -> ofMigrations.removeAll(made));
    };
  }

  public Optional<String> leftOver() throws SQLException {
    return read().stream()
        .filter(what -> !ofMigrations.contains(what))
        .map(what -> "PostgreSQL has got " + what.split("\n", 2)[0])
        .findFirst();
  }
}
