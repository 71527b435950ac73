package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.session.Relay;
import dev.ensuite.helpers.mariadb.internal.session.Session;
import dev.ensuite.helpers.mariadb.internal.session.Vocabulary;
import dev.ensuite.helpers.mariadb.internal.session.Watches;
import dev.ensuite.helpers.services.spi.Actions;
import java.io.IOException;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The users' connections to one copy, told apart by the scope that they came from. */
final class Sessions {
  final Server server;
  final Accounts accounts;
  final Watches watches;

  /** Only our data sources know this login, so it serves every scope. */
  final ServerUrl shared;

  private final Map<Object, Lease> leases = new ConcurrentHashMap<>();
  private final AtomicLong uses = new AtomicLong();
  private volatile @Nullable Relay relay;

  Sessions(Server server, String database, Vocabulary vocabulary) throws SQLException {
    this.server = server;
    this.accounts = new Accounts(server, database);
    this.watches = new Watches(vocabulary, server.isMariaDb());
    this.shared = accounts.take();
  }

  Lease lease(Object owner) {
    Lease lease = leases.computeIfAbsent(owner, key -> new Lease(this, owner));
    uses.incrementAndGet();
    return lease;
  }

  boolean isLeasedTo(Object owner) {
    return leases.containsKey(owner);
  }

  void end(Object owner) throws Exception {
    Lease lease = leases.get(owner);
    if (lease != null) {
      Actions.all(List.of(lease::end, () -> leases.remove(owner)));
    }
  }

  /** Returns a check that holds for as long as no user can have reached the copy since now. */
  BooleanSupplier untouchedFromNow() {
    long before = uses.get();
    return leases.isEmpty() ? () -> uses.get() == before : () -> false;
  }

  /** Returns the port of the data sources. */
  synchronized Relay relay() throws IOException {
    Relay open = relay;
    if (open == null) {
      open = new Relay(shared.socket(), watches, null);
      relay = open;
    }
    return open;
  }

  private Stream<Session> relayed() {
    return Stream.concat(Stream.ofNullable(relay), leases.values().stream().flatMap(Lease::relay))
        .flatMap(each -> each.sessions().stream());
  }

  Optional<Session> find(String id) {
    return relayed().filter(session -> session.id().equals(id)).findAny();
  }

  /** Returns the server's ids for the sessions that may be open. */
  Set<String> ids() throws SQLException {
    Set<String> ids = new HashSet<>();
    for (Lease lease : leases.values()) {
      ids.addAll(lease.sessionIds());
    }
    return ids;
  }

  /** Returns whether one may have written past the log since the last call. */
  boolean takePastTheLog() {
    return watches.takePastTheLog(relayed().anyMatch(Session::isPastTheLog));
  }

  synchronized void close() throws IOException {
    Relay open = relay;
    relay = null;
    if (open != null) {
      open.close();
    }
  }
}
