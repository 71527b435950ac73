package dev.ensuite.helpers.http;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.helpers.http.internal.client.Clients;
import dev.ensuite.helpers.http.internal.message.Answerer;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.message.Text;
import dev.ensuite.helpers.http.internal.message.Urls;
import dev.ensuite.helpers.http.internal.server.Listener;
import dev.ensuite.helpers.http.internal.server.Options;
import dev.ensuite.helpers.http.internal.server.Tls;
import dev.ensuite.helpers.http.internal.stubs.Layer;
import dev.ensuite.helpers.http.internal.stubs.Stub;
import dev.ensuite.helpers.http.internal.stubs.Stubs;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * A fake peer, from {@link HttpMock#server}. Its stubs and requests belong to the innermost serial
 * scope that is running. Safe on any thread.
 *
 * <p>A request gets the oldest queued reply if that one's conditions hold, else the newest route
 * that matches, else the fallback. With none of them it gets 501 and fails the scope.
 */
public final class MockServer {
  private final Options options;
  private final Key<Layer<MockServer>> callers;

  private volatile @Nullable Layer<MockServer> current;

  // Both guarded by this.
  private @Nullable Listener listener;
  private boolean closed;

  MockServer(Options options, Key<Layer<MockServer>> callers) {
    this.options = options;
    this.callers = callers;
  }

  /** Returns the URL of the root, without a slash at its end. */
  public URI url() {
    return URI.create((options.tls() ? "https" : "http") + "://127.0.0.1:" + open().port());
  }

  /** Returns the URL of a path, which may have a query. */
  public URI url(String path) {
    return Urls.below(url(), path);
  }

  /**
   * Adds a standing answer, and returns this server. A later route wins, which swaps a responder.
   *
   * @param method in any letter case, or {@code *} for any
   * @param path decoded but for {@code %2F}, and without a query; {@code *} matches within a
   *     segment, {@code **} across
   */
  public MockServer route(String method, String path, Responder reply, HttpCheck... conditions) {
    if (!path.startsWith("/") || path.contains("?")) {
      throw new IllegalArgumentException(
          "The route "
              + Text.quoted(path)
              + " must be a path that starts with /. For a query, add the condition"
              + " query(name).is(value).");
    }
    Answerer answerer = answerer(reply);
    layer().contract.verifyRoute(method, path, answerer);
    return add(
        new Stub(
            method + " " + path,
            conditions(
                method, HttpChecks.path().matchesGlob(path.replace("%2f", "%2F")), conditions),
            answerer,
            conditions.length == 0 && reply instanceof Reply));
  }

  /** Like the other {@code route}, for the paths that the whole pattern matches. */
  public MockServer route(String method, Pattern path, Responder reply, HttpCheck... conditions) {
    return add(
        new Stub(
            method + " " + path,
            conditions(
                method,
                HttpChecks.path().passes("to match " + path, path.asMatchPredicate()),
                conditions),
            answerer(reply),
            false));
  }

  private static Function<Request, List<String>> conditions(
      String method, HttpCheck path, HttpCheck... more) {
    Stream<HttpCheck> own =
        method.equals("*")
            ? Stream.of(path)
            : Stream.of(HttpChecks.method(Text.token("method", method)), path);
    return judge(Stream.concat(own, Stream.of(more)).toList());
  }

  private static Function<Request, List<String>> judge(List<HttpCheck> conditions) {
    return request -> HttpCheck.mismatches(RecordedRequest.of(request), conditions);
  }

  private static Answerer answerer(Responder responder) {
    return requireNonNull(responder, "reply") instanceof Reply reply
        ? reply.answer
        : request ->
            requireNonNull(
                    responder.respond(RecordedRequest.of(request)),
                    () -> "The responder returned null for " + request)
                .answer;
  }

  private MockServer add(Stub route) {
    return change(stubs -> stubs.routes.push(route));
  }

  /**
   * Adds a reply that must be asked for once, after those enqueued before it. Returns this server.
   */
  public MockServer enqueue(Responder reply, HttpCheck... conditions) {
    Stub stub = new Stub("the enqueued reply", judge(List.of(conditions)), answerer(reply), false);
    return change(stubs -> stubs.queue.add(stub));
  }

  /** Sets the answer to what would be unexpected, and returns this server. */
  public MockServer fallback(Responder reply) {
    Answerer answerer = answerer(reply);
    return change(stubs -> stubs.fallback = answerer);
  }

  /** Forgets this scope's stubs and requests, and hides those of outer scopes until it ends. */
  public void reset() {
    change(Stubs::reset);
  }

  private MockServer change(Consumer<Stubs> change) {
    Layer<MockServer> layer = callersLayer();
    synchronized (layer.lock) {
      change.accept(layer.stubs);
    }
    return this;
  }

  /** Returns the requests that have come in this scope and its steps, oldest first. */
  public List<RecordedRequest> requests() {
    Layer<MockServer> layer = callersLayer();
    synchronized (layer.lock) {
      return layer.stubs.requests.stream().map(RecordedRequest::of).toList();
    }
  }

  /**
   * Returns the oldest of {@link #requests()} that this method has not returned yet, and waits for
   * one.
   *
   * @throws AssertionError after the limit
   */
  public RecordedRequest nextRequest(Duration limit) throws InterruptedException {
    Layer<MockServer> layer = callersLayer();
    long deadline = System.nanoTime() + limit.toNanos();
    synchronized (layer.lock) {
      while (layer.stubs.untaken.isEmpty()) {
        if (deadline - System.nanoTime() <= 0) {
          throw new AssertionError(
              "No request came within "
                  + limit.toMillis()
                  + " ms. Those before: "
                  + layer.stubs.requests);
        }
        TimeUnit.NANOSECONDS.timedWait(layer.lock, deadline - System.nanoTime());
      }
      return RecordedRequest.of(layer.stubs.untaken.remove());
    }
  }

  /**
   * Starts a server of {@link HttpMock#startLater()}, until the scope ends. Otherwise does nothing.
   */
  public void start() {
    Layer<MockServer> layer = callersLayer();
    Listener socket = open();
    if (socket.listen()) {
      layer.scope.cleanup(layer.scope.isStep() ? () -> {} : socket::pause);
    }
  }

  /** Breaks every open connection, idle or not. The server goes on listening. */
  public void dropConnections() {
    refuseParallelCaller();
    open().dropConnections();
  }

  /** Returns a client that uses no proxy and trusts only the generated certificate. */
  public HttpClient client() {
    return options.tls() ? Tls.get().client() : Clients.PLAIN;
  }

  /** Returns a context that trusts only the generated certificate. */
  public SSLContext sslContext() {
    return tls().trusting();
  }

  /**
   * Returns the generated certificate, valid for {@code 127.0.0.1} and {@code localhost}, as PEM.
   */
  public String certificatePem() {
    return tls().pem();
  }

  private Tls tls() {
    if (!options.tls()) {
      throw new IllegalStateException(
          "This server speaks plain HTTP. Declare it as new HttpMock().tls().");
    }
    return Tls.get();
  }

  /** Returns the URL if the server is open. */
  synchronized Optional<URI> address() {
    return listener == null || closed ? Optional.empty() : Optional.of(url());
  }

  Layer<MockServer> layer() {
    return requireNonNull(current);
  }

  private Layer<MockServer> callersLayer() {
    refuseParallelCaller();
    open();
    return layer();
  }

  void refuseParallelCaller() {
    Layer<MockServer> caller;
    try {
      caller = Context.current().find(callers).orElse(null);
    } catch (IllegalStateException onAnotherThread) {
      return;
    }
    for (Layer<MockServer> above = caller;
        caller != null && caller.server != this && above != null;
        above = above.parent) {
      if (above.server == this) {
        throw caller.scope.fatal(
            new IllegalStateException(
                caller.scope
                    + " runs in parallel but used the server of "
                    + above.scope
                    + ", which its siblings would share. Ask with its own scope: in"
                    + " t.parallel(name, s -> ...) that is server(s)."));
      }
    }
  }

  synchronized Listener open() {
    if (closed) {
      throw new IllegalStateException(
          "This server ended with " + layer().scope + ". Get one from the scope that is running.");
    }
    if (listener == null) {
      listener = new Listener(options, this::layer);
    }
    return listener;
  }

  synchronized void enter(Layer<MockServer> layer) {
    current = layer;
  }

  void leave(Layer<MockServer> layer) throws InterruptedException {
    Layer<MockServer> outer = layer.covers;
    if (outer != null) {
      synchronized (this) {
        current = current == layer ? outer : current;
      }
      layer.end();
      return;
    }
    Listener socket;
    synchronized (this) {
      closed = true;
      socket = listener;
    }
    try {
      layer.end();
    } finally {
      if (socket != null) {
        socket.close();
      }
    }
  }
}
