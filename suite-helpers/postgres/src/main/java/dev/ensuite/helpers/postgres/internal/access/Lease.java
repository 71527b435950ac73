package dev.ensuite.helpers.postgres.internal.access;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.postgres.internal.migration.Guard;
import dev.ensuite.helpers.postgres.internal.relay.Relay;
import dev.ensuite.helpers.postgres.internal.server.Login;
import dev.ensuite.helpers.postgres.internal.server.Server;
import dev.ensuite.helpers.postgres.internal.session.Senders;
import dev.ensuite.helpers.postgres.internal.session.Session;
import dev.ensuite.helpers.postgres.internal.session.Vocabulary;
import dev.ensuite.helpers.postgres.internal.session.Watch;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Callers;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** One scope's or one migration's access to a database: its connections, logins and port. */
public final class Lease implements Session.Owner {
  /** Where a scope logs in. The URL has no credentials. */
  public record Entrance(
      String host, int port, String database, String user, String password, String url) {}

  /** A scope, or the guard of a migration. */
  final Object owner;

  public final DataSource source = new Source(this, Map.of());

  private final Sessions sessions;
  private final Server server;

  /** Whether the sessions of the data source may outlive a test, and so go through a relay. */
  private final boolean watched;

  // All guarded by this.
  private final Set<Handle> open = new HashSet<>();
  private final List<Integer> closing = new ArrayList<>();
  private final Map<String, Login> roles = new HashMap<>();
  private @Nullable Login login;
  private @Nullable Relay relay;
  private boolean direct;
  private boolean ended;

  private volatile boolean takesIds;
  private volatile boolean usedFromBelow;

  Lease(Sessions sessions, Object owner, boolean mayHaveChildren) {
    this.sessions = sessions;
    this.server = sessions.server;
    this.owner = owner;
    this.watched = mayHaveChildren && server.route.canRelay();
  }

  /** With {@code forOthers}, a server on another machine is named itself, so that they reach it. */
  public synchronized Entrance address(boolean forOthers) throws SQLException {
    refuseIfEnded();
    if (login == null) {
      login = known(Login.asSuperuser(server));
      sessions.noteUse();
    }
    ServerUrl url = server.url;
    if (server.route.canRelay() && (server.route.local() || !forOthers)) {
      relay = relay == null ? server.newRelay(sessions.database, sessions.admission, this) : relay;
      url = url.via(relay.port());
    } else if (!direct) {
      direct = true;
      sessions.noteUse();
    }
    String database = sessions.database;
    return new Entrance(
        url.host(), url.port(), database, login.name(), login.password(), url.url(database));
  }

  private Login known(Login made) {
    server.passwords.put(made.name(), made.password());
    return made;
  }

  synchronized Stream<Relay> openRelay() {
    return Stream.ofNullable(relay);
  }

  public synchronized DataSource sourceAs(String role) throws SQLException {
    refuseIfEnded();
    Login as = roles.get(role);
    if (as == null) {
      as = known(Login.as(server, role, sessions.database));
      roles.put(role, as);
    }
    return new Source(this, Map.of("user", as.name(), "password", as.password()));
  }

  /** Only a connection with none of the driver's properties changed is kept for another user. */
  public Connection connect(Map<String, String> properties) throws SQLException {
    refuseIfEnded();
    Connections.Physical physical =
        properties.isEmpty()
            ? sessions.connections.take(watched)
            : sessions.connections.open(properties, watched);
    Handle handle = new Handle(this, physical);
    if (!properties.isEmpty()) {
      handle.doNotReuse();
    }
    if (physical.session != null) {
      physical.session.handTo(this, Callers.isPool());
    }
    if (!watches().isEmpty()) {
      usedFromBelow = true;
    }
    return admit(handle);
  }

  private synchronized Connection admit(Handle handle) throws SQLException {
    if (ended) {
      Connections.abort(handle.physical.connection);
    }
    refuseIfEnded();
    open.add(handle);
    sessions.noteUse();
    return handle.connection;
  }

  /** Sees each statement of the data source's connections, and returns what is to run. */
  String vet(Connections.Physical physical, String sql) throws SQLException {
    Vocabulary.Traits traits = server.vocabulary.hear(sql);
    if (traits.setsCustomSetting()) {
      physical.hadCustomSetting = true;
    }
    if (traits.takesIds() && owner instanceof TestScope scope) {
      noteTakesIds();
      if (Senders.isMapper()) {
        sessions.mapperTakesIds(scope, sql);
      }
    }
    return owner instanceof Guard guard ? guard.vet(physical.connection, sql) : sql;
  }

  @Override
  public List<Watch> watches() {
    return sessions.watches.inside(owner);
  }

  @Override
  public void noteStatement(String sql) {
    sessions.noteStatement();
    sessions.callers.note(sql);
  }

  @Override
  public void noteTakesIds() {
    takesIds = true;
  }

  synchronized boolean mayBeConnected() {
    return login != null || !open.isEmpty() || !closing.isEmpty();
  }

  /** Whether something has it that may outlive a test. */
  synchronized boolean hasApplication() {
    return login != null || usedFromBelow || (watched && !open.isEmpty());
  }

  /** Whether such an application may have a block of ids in its memory. */
  public synchronized boolean mayHoldIds() {
    return direct || (takesIds && hasApplication());
  }

  /** Whether a relay sees all of its connections, and this one's are at rest. */
  synchronized boolean isKnownIdle() {
    return !direct
        && (watched || (open.isEmpty() && closing.isEmpty()))
        && (relay == null || relay.isIdle());
  }

  private synchronized void refuseIfEnded() throws SQLException {
    if (ended) {
      throw new SQLException(endedMessage("data source"), "08003");
    }
  }

  String endedMessage(String what) {
    return "This "
        + what
        + " ended with "
        + (owner instanceof TestScope ? owner : "its migration")
        + ". Get one from the scope that is running.";
  }

  void closed(Handle handle, boolean reusable) {
    synchronized (this) {
      if (!open.remove(handle)) {
        return;
      }
      if (!reusable) {
        closing.add(handle.physical.pid()); // it may be in the middle of a statement
      }
    }
    if (reusable) {
      sessions.connections.keep(handle.physical);
    } else {
      Connections.abort(handle.physical.connection);
    }
  }

  public void end() throws Exception {
    List<Action> steps = new ArrayList<>();
    synchronized (this) {
      ended = true;
      List<Integer> pids = new ArrayList<>(closing);
      for (Handle handle : open) {
        handle.cut();
        pids.add(handle.physical.pid());
      }
      open.clear();
      if (relay != null) {
        pids.addAll(relay.cut());
      }
      steps.add(() -> sessions.terminate(pids));
      Login own = login;
      if (own != null) {
        steps.add(own::end);
        if (direct) {
          steps.add(() -> own.endNewcomers(sessions.database));
        }
      }
      roles.values().forEach(as -> steps.add(as::end));
      Stream.concat(Stream.ofNullable(own), roles.values().stream())
          .forEach(as -> server.passwords.remove(as.name(), as.password()));
    }
    sessions.connections.closeKept(physical -> physical.hadCustomSetting);
    Actions.all(steps);
  }
}
