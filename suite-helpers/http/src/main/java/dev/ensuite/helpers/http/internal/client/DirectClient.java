package dev.ensuite.helpers.http.internal.client;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpHandler;
import dev.ensuite.Context;
import java.io.IOException;
import java.net.Authenticator;
import java.net.CookieHandler;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;

/** A client that hands each request to a handler. */
public final class DirectClient extends HttpClient {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

  private final HttpHandler handler;
  private final List<Filter> filters;

  public DirectClient(HttpHandler handler, List<Filter> filters) {
    this.handler = handler;
    this.filters = filters;
  }

  @Override
  public <T> HttpResponse<T> send(HttpRequest request, HttpResponse.BodyHandler<T> reader)
      throws IOException, InterruptedException {
    Duration timeout = request.timeout().orElse(DEFAULT_TIMEOUT);
    DirectExchange exchange =
        new DirectExchange(request, bodyOf(request), new DirectContext(handler, filters));
    HttpHandler last =
        reached -> {
          exchange.reach(reached);
          handler.handle(reached);
        };
    new Filter.Chain(filters, last).doFilter(exchange);
    byte[] body = exchange.awaitBody(timeout);
    DirectResponse.Head head = exchange.head();
    HttpResponse.BodySubscriber<T> subscriber = reader.apply(head);
    try (SubmissionPublisher<List<ByteBuffer>> publisher =
        new SubmissionPublisher<>(Runnable::run, 2)) {
      publisher.subscribe(subscriber);
      publisher.submit(List.of(ByteBuffer.wrap(body)));
    }
    return new DirectResponse<>(
        request,
        exchange.reached(),
        head.statusCode(),
        head.headers(),
        await(subscriber.getBody().toCompletableFuture()));
  }

  private static byte[] bodyOf(HttpRequest request) throws IOException, InterruptedException {
    HttpResponse.BodySubscriber<byte[]> collector = HttpResponse.BodySubscribers.ofByteArray();
    request
        .bodyPublisher()
        .orElseGet(HttpRequest.BodyPublishers::noBody)
        .subscribe(
            new Flow.Subscriber<ByteBuffer>() {
              @Override
              public void onSubscribe(Flow.Subscription subscription) {
                collector.onSubscribe(subscription);
              }

              @Override
              public void onNext(ByteBuffer buffer) {
                collector.onNext(List.of(buffer));
              }

              @Override
              public void onError(Throwable failure) {
                collector.onError(failure);
              }

              @Override
              public void onComplete() {
                collector.onComplete();
              }
            });
    return await(collector.getBody().toCompletableFuture());
  }

  private static <V> V await(CompletableFuture<V> body) throws IOException, InterruptedException {
    try {
      return body.get();
    } catch (ExecutionException e) {
      throw new IOException(e.getCause());
    }
  }

  @Override
  public <T> CompletableFuture<HttpResponse<T>> sendAsync(
      HttpRequest request, HttpResponse.BodyHandler<T> reader) {
    Executor ownThread =
        task -> {
          Thread thread = new Thread(task, "ensuite-handler");
          thread.setDaemon(true);
          thread.start();
        };
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return send(request, reader);
          } catch (IOException | InterruptedException e) {
            throw new CompletionException(e);
          }
        },
        Context.propagating(ownThread));
  }

  @Override
  public <T> CompletableFuture<HttpResponse<T>> sendAsync(
      HttpRequest request,
      HttpResponse.BodyHandler<T> reader,
      HttpResponse.PushPromiseHandler<T> pushes) {
    return sendAsync(request, reader);
  }

  @Override
  public Optional<CookieHandler> cookieHandler() {
    return Optional.empty();
  }

  @Override
  public Optional<Duration> connectTimeout() {
    return Optional.empty();
  }

  @Override
  public Redirect followRedirects() {
    return Redirect.NEVER;
  }

  @Override
  public Optional<ProxySelector> proxy() {
    return Optional.empty();
  }

  @Override
  public SSLContext sslContext() {
    return Clients.PLAIN.sslContext();
  }

  @Override
  public SSLParameters sslParameters() {
    return new SSLParameters();
  }

  @Override
  public Optional<Authenticator> authenticator() {
    return Optional.empty();
  }

  @Override
  public Version version() {
    return Version.HTTP_1_1;
  }

  @Override
  public Optional<Executor> executor() {
    return Optional.empty();
  }
}
