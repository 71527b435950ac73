package dev.ensuite.helpers.redis;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.Child;
import dev.ensuite.helpers.services.internal.Ports;
import dev.ensuite.helpers.services.internal.Secrets;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One server process, which is put in one state after another. */
final class Instance {
  private static final String ADMIN = "ensuite";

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

  private final Child.Listening server;
  private final String password;

  // All guarded by this.
  private final Map<TestScope, URI> logins = new HashMap<>();
  private @Nullable Resp control;
  private Map<String, String> defaults = Map.of();
  private boolean hasFunctions;
  private State state = State.EMPTY;
  private Counters counters = new Counters("", "", "", List.of());
  private int users;

  private Instance(Child.Listening server, String password) {
    this.server = server;
    this.password = password;
  }

  static Instance start(Path binary, Path folder) throws IOException, InterruptedException {
    String password = Secrets.random();
    // In a file of a private folder, as a command line is there for anyone to read.
    Path config = folder.resolve("redis.conf");
    String settings =
        "bind "
            + Ports.HOST
            + "\nsave \"\"\nuser default off\nuser "
            + ADMIN
            + " on >"
            + password
            + " allkeys allchannels +@all\nport ";
    Child.OnPort command =
        port ->
            new ProcessBuilder(
                    binary.toString(), Files.writeString(config, settings + port + "\n").toString())
                .directory(folder.toFile());
    Instance instance =
        new Instance(
            Child.listen("Redis", command, "Ready to accept connections", "KILL"), password);
    try {
      instance.controlled(instance::readDefaults);
      return instance;
    } catch (IOException | RuntimeException e) {
      instance.stop();
      throw e;
    }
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
  synchronized URI login(TestScope t) throws IOException {
    URI uri = logins.get(t);
    if (uri == null) {
      String user = "scope" + ++users;
      String secret = Secrets.random();
      List<String> command =
          Stream.concat(Stream.of("ACL", "SETUSER", user, ">" + secret), RIGHTS.stream()).toList();
      controlled(redis -> redis.pipeline(List.of(command)));
      uri = URI.create("redis://" + user + ":" + secret + "@" + Ports.HOST + ":" + server.port());
      logins.put(t, uri);
    }
    return uri;
  }

  /** Deleting a user closes its connections, and their subscriptions with them. */
  synchronized void logout(TestScope t) throws IOException {
    URI uri = logins.remove(t);
    if (uri != null && server.child().isAlive()) {
      controlled(redis -> redis.call("ACL", "DELUSER", uri.getUserInfo().replaceFirst(":.*", "")));
    }
  }

  /** Returns the same object as last time unless something has changed. */
  synchronized State snapshot() throws IOException {
    return controlled(
        redis -> {
          Counters now = Counters.read(redis);
          Map<String, String> config = state.config();
          if (!now.settings().equals(counters.settings())) {
            config = Contents.difference(Contents.readConfig(redis), defaults);
            now = Counters.read(redis);
          }
          if (!now.writes().equals(counters.writes())) {
            state =
                new State(
                    Contents.readKeys(redis, now.databases()),
                    config,
                    hasFunctions ? Contents.readFunctions(redis) : "");
          } else if (!config.equals(state.config())) {
            state = new State(state.keys(), config, state.functions());
          }
          counters = now;
          return state;
        });
  }

  @SuppressWarnings("ReferenceEquality") // snapshots share the list while no key changes
  synchronized State restore(State target) throws IOException {
    return controlled(
        redis -> {
          Counters now = Counters.read(redis);
          boolean settings =
              !now.settings().equals(counters.settings())
                  || !target.config().equals(state.config());
          boolean keys =
              !now.writes().equals(counters.writes())
                  || target.keys() != state.keys()
                  || !target.functions().equals(state.functions());
          // With nobody logged in, no client counts on a script.
          boolean scripts = logins.isEmpty() && !now.scripts().equals("0");
          if (settings) {
            Map<String, String> config = new HashMap<>(defaults);
            config.putAll(target.config());
            Contents.writeConfig(redis, config);
          }
          if (scripts) {
            redis.call("SCRIPT", "FLUSH");
          }
          if (keys && hasFunctions) {
            Contents.writeFunctions(redis, target.functions());
          }
          if (keys) {
            Contents.writeKeys(redis, target.keys());
          }
          counters = settings || keys || scripts ? Counters.read(redis) : now;
          state = target;
          return target;
        });
  }

  /** Returns an action that empties the script cache if a script is added from now on. */
  synchronized Action watchScripts() {
    String before = counters.scripts();
    return () ->
        controlled(
            redis ->
                logins.isEmpty() || Counters.read(redis).scripts().equals(before)
                    ? ""
                    : redis.call("SCRIPT", "FLUSH"));
  }

  private synchronized <V> V controlled(Work<V> work) throws IOException {
    boolean reused = control != null;
    try {
      if (control == null) {
        control = new Resp(server.port());
        control.call("AUTH", ADMIN, password);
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
      throw new IOException(
          e instanceof Resp.Refusal ? message : server.child().report(message), e);
    }
  }

  void stop() throws IOException {
    server.child().stop(Duration.ZERO);
    synchronized (this) {
      if (control != null) {
        control.close();
      }
    }
  }
}
