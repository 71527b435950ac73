package dev.ensuite.helpers.http;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpHandler;
import dev.ensuite.helpers.http.internal.client.BoundedBody;
import dev.ensuite.helpers.http.internal.client.Clients;
import dev.ensuite.helpers.http.internal.client.DirectClient;
import dev.ensuite.helpers.http.internal.client.DirectResponse;
import dev.ensuite.helpers.http.internal.client.JdkRequests;
import dev.ensuite.helpers.http.internal.message.Urls;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.List;

/**
 * Something to call: a handler in this process, or a running application. The same test serves for
 * both. Immutable, and safe on any thread.
 */
public final class HttpTarget {
  private final URI base;
  private final HttpClient client;
  private final Duration timeout;

  private HttpTarget(URI base, HttpClient client, Duration timeout) {
    this.base = Urls.requireBase(base);
    this.client = requireNonNull(client, "client");
    this.timeout = requireNonNull(timeout, "timeout");
  }

  /**
   * Calls the handler through the filters, with no socket, on the caller's thread, as {@code
   * http://localhost}. What it throws is thrown to the caller.
   */
  public static HttpTarget of(HttpHandler handler, Filter... filters) {
    return of(
        URI.create("http://localhost"),
        new DirectClient(requireNonNull(handler, "handler"), List.of(filters)));
  }

  /** Calls an application over HTTP/1.1, with no proxy, and does not follow redirects. */
  public static HttpTarget of(URI base) {
    return of(base, Clients.PLAIN);
  }

  /** Calls an application with a client of your own. */
  public static HttpTarget of(URI base, HttpClient client) {
    return new HttpTarget(base, client, Duration.ofSeconds(30));
  }

  /** Returns a target that waits this long for a whole response: 30 seconds by default. */
  @CheckReturnValue
  public HttpTarget timeout(Duration limit) {
    return new HttpTarget(base, client, limit);
  }

  /** Returns the base URL. */
  public URI url() {
    return base;
  }

  /** Returns the client. A handler's calls the handler directly, whatever host a request names. */
  public HttpClient client() {
    return client;
  }

  /** Sends a GET. */
  public RecordedResponse get(String url) throws IOException, InterruptedException {
    return send(HttpCall.of("GET", url));
  }

  /** Sends the call, and blocks until the whole response has come. */
  public RecordedResponse send(HttpCall call) throws IOException, InterruptedException {
    HttpRequest request =
        JdkRequests.of(call.call, base, timeout, !(client instanceof DirectClient));
    long start = System.nanoTime();
    HttpResponse<byte[]> response =
        client instanceof DirectClient
            ? client.send(request, HttpResponse.BodyHandlers.ofByteArray())
            : sendBounded(request);
    Duration took = Duration.ofNanos(System.nanoTime() - start);
    RecordedRequest reached =
        response instanceof DirectResponse<?> direct
            ? RecordedRequest.of(direct.reached())
            : RecordedResponse.sent(response, call.call.body());
    return new RecordedResponse(response, response.body(), reached, took);
  }

  private HttpResponse<byte[]> sendBounded(HttpRequest request)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + timeout.toNanos();
    try {
      return client.send(request, head -> new BoundedBody(deadline));
    } catch (IOException e) {
      String call = request.method() + " " + request.uri();
      if (e instanceof HttpTimeoutException || deadline - System.nanoTime() <= 0) {
        throw new HttpTimeoutException(
            call + " had no whole response after " + timeout.toMillis() + " ms");
      }
      throw new IOException(call + " failed: " + e, e);
    }
  }
}
