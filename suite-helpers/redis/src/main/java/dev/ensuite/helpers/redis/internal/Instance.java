package dev.ensuite.helpers.redis.internal;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.Messages;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One server, which is put in one state after another. */
public final class Instance {
  private static final int KEYS_SHOWN = 20;

  // What a test could do to the server that no restore would undo.
  private static final List<String> RIGHTS =
      List.of(
          "on",
          "allkeys",
          "allchannels",
          "+@all",
          "-acl",
          "+acl|whoami",
          "-module",
          "-replicaof",
          "-slaveof");

  @FunctionalInterface
  private interface Work<V> {
    V on(Resp redis) throws IOException;
  }

  private final Server server;

  // All guarded by this.
  private final Map<TestScope, URI> logins = new HashMap<>();
  private @Nullable Resp control;
  private Map<String, String> defaults = Map.of();
  private boolean hasFunctions;
  private State state = State.EMPTY;
  private Counters counters = new Counters("", "", "", List.of());
  private int users;

  // Nobody has had a login since the state was last read or written, so it still holds.
  private boolean unreachable = true;

  private Instance(Server server) {
    this.server = server;
  }

  /** Takes over an empty server. */
  static Instance of(Server server) throws IOException {
    Instance instance = new Instance(server);
    try {
      instance.controlled(instance::readDefaults);
      return instance;
    } catch (IOException | RuntimeException e) {
      Actions.after(e, instance::stop);
      throw e;
    }
  }

  private boolean hasNoClients() {
    return logins.isEmpty() && server.declaredLogin().isEmpty();
  }

  /** Returns the state of a server that others have had before us. */
  synchronized State takeAsFound() throws IOException {
    counters = new Counters("unknown", counters.settings(), counters.scripts(), List.of());
    unreachable = false;
    return snapshot();
  }

  private Counters readDefaults(Resp redis) throws IOException {
    defaults = Contents.readConfig(redis);
    hasFunctions = ((List<?>) redis.call("COMMAND", "INFO", "FUNCTION")).get(0) instanceof List;
    counters = Counters.read(redis);
    return counters;
  }

  /**
   * A user of the scope's own tells its connections apart, and shuts out a client that outlives it.
   */
  public synchronized URI login(TestScope t) throws IOException {
    URI uri = server.declaredLogin().orElse(logins.get(t));
    if (uri == null) {
      unreachable = false;
      String user = Server.USER_PREFIX + ++users;
      String secret = Machine.password();
      List<String> command =
          Stream.concat(Stream.of("ACL", "SETUSER", user, ">" + secret), RIGHTS.stream()).toList();
      controlled(redis -> redis.pipeline(List.of(command)));
      uri = URI.create("redis://" + user + ":" + secret + "@" + server.address());
      logins.put(t, uri);
    }
    return uri;
  }

  /** Deleting a user closes its connections, and their subscriptions with them. */
  synchronized void logout(TestScope t) throws IOException {
    URI uri = logins.remove(t);
    if (uri != null && server.isUp()) {
      controlled(redis -> redis.call("ACL", "DELUSER", uri.getUserInfo().replaceFirst(":.*", "")));
    }
  }

  /** Returns the same object as last time unless something has changed. */
  public synchronized State snapshot() throws IOException {
    if (!unreachable) {
      state = controlled(this::read);
      unreachable = hasNoClients();
    }
    return state;
  }

  private State read(Resp redis) throws IOException {
    Counters now = Counters.read(redis);
    boolean written = !now.writes().equals(counters.writes());
    boolean configured = !now.settings().equals(counters.settings());
    if (!written && !configured) {
      counters = now;
      return state;
    }
    Map<String, String> config =
        configured ? Contents.difference(Contents.readConfig(redis), defaults) : state.config();
    String limit = config.get(Contents.MEMORY_LIMIT);
    if (limit != null) {
      redis.call("CONFIG", "SET", Contents.MEMORY_LIMIT, Contents.NO_LIMIT); // reading takes memory
    }
    State read =
        new State(
            Contents.readKeys(redis, now.databases()),
            config,
            hasFunctions ? Contents.readFunctions(redis) : "");
    if (limit != null) {
      redis.call("CONFIG", "SET", Contents.MEMORY_LIMIT, limit);
    }
    // Our own calls of CONFIG are no change, and a write since the first look still is one.
    String settings =
        configured || limit != null ? Counters.read(redis).settings() : now.settings();
    counters = new Counters(now.writes(), settings, now.scripts(), now.databases());
    return written || read.changesSince(state).isPresent() ? read : state;
  }

  synchronized List<String> describe(State since) throws IOException {
    return Messages.first(
        List.copyOf(snapshot().keysChangedSince(since).entrySet()),
        KEYS_SHOWN,
        "",
        key -> {
          State.Change change = key.getValue();
          String line = change.sign() + " " + Messages.plain(key.getKey());
          return change.sign() == '-'
              ? line
              : line
                  + " is "
                  + Actions.unchecked(
                      "Cannot read a key",
                      () -> controlled(redis -> Contents.excerpt(redis, change.entry())));
        });
  }

  public synchronized State restore(State target) throws IOException {
    if (!unreachable || !target.equals(state) || !counters.scripts().equals("0")) {
      counters = controlled(redis -> write(redis, target));
      state = target;
      unreachable = hasNoClients();
    }
    return target;
  }

  @SuppressWarnings("ReferenceEquality") // an unchanged server gives the same snapshot again
  private Counters write(Resp redis, State target) throws IOException {
    Counters now = Counters.read(redis);
    // With nobody logged in, no client counts on a script.
    if (hasNoClients() && !now.scripts().equals("0")) {
      redis.call("SCRIPT", "FLUSH");
      now = Counters.read(redis);
    }
    boolean configured = !now.settings().equals(counters.settings());
    if (!configured && now.writes().equals(counters.writes()) && target == state) {
      return now;
    }
    String limit = target.config().getOrDefault(Contents.MEMORY_LIMIT, Contents.NO_LIMIT);
    if (configured || !target.config().equals(state.config()) || !limit.equals(Contents.NO_LIMIT)) {
      Map<String, String> config = new HashMap<>(defaults);
      config.putAll(target.config());
      config.put(Contents.MEMORY_LIMIT, Contents.NO_LIMIT);
      Contents.writeConfig(redis, config);
    }
    if (hasFunctions) {
      Contents.writeFunctions(redis, target.functions());
    }
    return Contents.writeKeys(redis, target.keys(), limit);
  }

  /** Returns an action that empties the script cache if a script is added from now on. */
  synchronized Action watchScripts() {
    String before = counters.scripts();
    return () ->
        controlled(
            redis ->
                hasNoClients() || Counters.read(redis).scripts().equals(before)
                    ? ""
                    : redis.call("SCRIPT", "FLUSH"));
  }

  private synchronized <V> V controlled(Work<V> work) throws IOException {
    boolean reused = control != null;
    try {
      if (control == null) {
        control = server.connect();
      }
      return work.on(control);
    } catch (IOException e) {
      if (control != null) {
        control.close();
        control = null;
      }
      if (reused && !(e instanceof InterruptedIOException || e instanceof Resp.Refusal)) {
        return controlled(work); // a test's CLIENT KILL may have closed our connection
      }
      String message = "Redis answered " + e.getMessage();
      throw new IOException(e instanceof Resp.Refusal ? message : message + server.lastWords(), e);
    }
  }

  void stop() throws IOException {
    try {
      server.stop();
    } finally {
      synchronized (this) {
        if (control != null) {
          control.close();
        }
      }
    }
  }
}
