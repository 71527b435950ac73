package dev.ensuite.helpers.http;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.server.Options;
import dev.ensuite.helpers.http.internal.stubs.Contract;
import dev.ensuite.helpers.http.internal.stubs.Layer;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import dev.ensuite.helpers.services.spi.Turn;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fake HTTP peer for each scope, on loopback. It is strict: an unexpected request, an enqueued
 * reply that is never asked for, and a responder that throws each fail the scope.
 *
 * <p>Every test and subtest starts from its parent's routes, and its own are gone when it ends,
 * unless it is a step. A serial scope keeps its parent's URL, and a parallel one has a server of
 * its own. A queued reply is used once, whoever asks.
 *
 * <p>The methods that return an {@code HttpMock} leave this one unchanged.
 */
public final class HttpMock
    implements Addressable, BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private final Options options;
  private final Checks contract;
  private final Key<Layer<MockServer>> own = Key.named("scope for the fake peer");
  private final Map<TestScope, Layer<MockServer>> layers = new ConcurrentHashMap<>();

  /** Creates a helper for plain HTTP/1.1. */
  public HttpMock() {
    this(new Options(false, false, false), new Checks(List.of()));
  }

  private HttpMock(Options options, Checks contract) {
    this.contract = contract;
    this.options = options;
  }

  /** Returns a helper for HTTPS with a generated certificate. It offers HTTP/2 and HTTP/1.1. */
  @CheckReturnValue
  public HttpMock tls() {
    return new HttpMock(new Options(true, options.http2(), options.startLater()), contract);
  }

  /**
   * Returns a helper that also speaks HTTP/2 on plain connections, by prior knowledge or an
   * upgrade.
   */
  @CheckReturnValue
  public HttpMock http2() {
    return new HttpMock(new Options(options.tls(), true, options.startLater()), contract);
  }

  /** Returns a helper whose servers refuse connections until {@link MockServer#start()}. */
  @CheckReturnValue
  public HttpMock startLater() {
    return new HttpMock(new Options(options.tls(), options.http2(), true), contract);
  }

  /**
   * Returns a helper that fails the scope unless the check holds for each request that it gets, and
   * for each reply that it gives. A route with a fixed method, path and reply is checked when it is
   * added. The usual check is {@code OpenApi.contract()}.
   */
  @CheckReturnValue
  public HttpMock heldTo(HttpCheck contract) {
    return new HttpMock(options, this.contract.and(requireNonNull(contract, "contract")));
  }

  /** Returns the server for {@code t}, which is the caller's own scope. */
  public MockServer server(TestScope t) {
    MockServer server = layer(t).server;
    server.refuseParallelCaller();
    server.open();
    return server;
  }

  @Override
  public String kind() {
    return "http";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) {
    return ServiceAddress.of(server(t).url().toString());
  }

  private synchronized Layer<MockServer> layer(TestScope t) {
    Layer<MockServer> known = layers.get(t);
    if (known != null) {
      return known;
    }
    Layer<MockServer> parent =
        layer(
            t.parent()
                .orElseThrow(
                    () ->
                        new IllegalStateException(
                            "The HttpMock is not running in this scope. Make it a field of the"
                                + " suite, and of each helper that needs it, or pass it to"
                                + " t.use().")));
    return begin(t, parent, t.isParallel() ? null : parent.server);
  }

  /** Without a {@code server} to answer from, the scope gets one of its own. */
  private Layer<MockServer> begin(
      TestScope t, @Nullable Layer<MockServer> parent, @Nullable MockServer server) {
    Layer<MockServer> layer =
        new Layer<>(t, parent, server == null ? new MockServer(options, own) : server, contract);
    layer.covers = server == null ? null : server.layer();
    layers.put(t, layer);
    layer.server.enter(layer);
    t.onFailure(() -> layer.explain(layer.server.address()));
    t.cleanup(
        () -> {
          layers.remove(t);
          layer.server.leave(layer);
        });
    return layer;
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    return ctx.with(own, begin(t, null, null));
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return beforeTest(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    Turn turn = Turn.of(ctx, t).orElse(null);
    Layer<MockServer> application = turn == null ? null : turn.application().find(own).orElse(null);
    return ctx.with(
        own,
        turn == null || application == null
            ? layerFrom(ctx.find(own).orElse(null), t)
            : takeTurn(turn, application, t));
  }

  /** The scope answers on the application's server, wherever its parent's routes were made. */
  private synchronized Layer<MockServer> takeTurn(
      Turn turn, Layer<MockServer> application, TestScope t) {
    MockServer server = application.server;
    Layer<MockServer> layer = begin(t, turn.parent().map(layers::get).orElse(application), server);
    turn.onPause(
        () -> {
          layer.covers = application;
          server.enter(application);
        },
        () -> server.enter(layer));
    return layer;
  }

  /** A scope starts from the one whose context it is given, which need not be above it. */
  private synchronized Layer<MockServer> layerFrom(
      @Nullable Layer<MockServer> source, TestScope t) {
    TestScope nearest = t;
    while (nearest != null && !layers.containsKey(nearest)) {
      nearest = nearest.parent().orElse(null);
    }
    return source == null || nearest == t || nearest == source.scope
        ? layer(t)
        : begin(t, source, t.runsAlone() ? source.server : null);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return beforeTest(ctx, t);
  }

  private record Checks(List<HttpCheck> checks) implements Contract {
    Checks and(HttpCheck check) {
      return new Checks(Stream.concat(checks.stream(), Stream.of(check)).toList());
    }

    @Override
    public boolean isEmpty() {
      return checks.isEmpty();
    }

    @Override
    public List<String> mismatches(Request request, @Nullable Answer reply) {
      RecordedRequest asked = RecordedRequest.of(request);
      return HttpCheck.mismatches(
          reply == null ? asked : new RecordedResponse(reply, asked), checks);
    }
  }
}
