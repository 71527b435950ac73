package dev.ensuite.helpers.http.internal.client;

import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpContext;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpPrincipal;
import dev.ensuite.helpers.http.internal.message.Message;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.message.Wire;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/** An exchange in memory. */
final class DirectExchange extends HttpExchange {
  private final URI uri;
  private final String method;
  private final HttpContext context;
  private final Headers requestHeaders = new Headers();
  private final Headers responseHeaders = new Headers();
  private final DirectBody body = new DirectBody();

  private volatile InputStream in;
  private volatile OutputStream out = body;
  private volatile Request reached;
  private volatile DirectResponse.@Nullable Head head;

  DirectExchange(HttpRequest request, byte[] content, HttpContext context) {
    this.uri = request.uri();
    this.method = request.method();
    this.context = context;
    this.in = new ByteArrayInputStream(content);
    request
        .headers()
        .map()
        .forEach((name, values) -> requestHeaders.put(name, new ArrayList<>(values)));
    requestHeaders.set("Host", uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort()));
    requestHeaders.set("Content-Length", Integer.toString(content.length));
    this.reached = new Request(method, uri, new Message(requestHeaders, content, Wire.PLAIN), null);
  }

  /** Notes the request as the filters have left it, and gives the handler the body unread. */
  void reach(HttpExchange filtered) throws IOException {
    byte[] content = filtered.getRequestBody().readAllBytes();
    filtered.setStreams(new ByteArrayInputStream(content), null);
    URI seen = filtered.getRequestURI();
    URI whole =
        seen.isAbsolute()
            ? seen
            : URI.create(uri.getScheme() + "://" + uri.getRawAuthority() + seen);
    reached =
        new Request(
            filtered.getRequestMethod(),
            whole,
            new Message(filtered.getRequestHeaders(), content, Wire.PLAIN),
            null);
  }

  Request reached() {
    return reached;
  }

  byte[] awaitBody(Duration limit) throws IOException, InterruptedException {
    return body.await(limit);
  }

  DirectResponse.Head head() {
    return requireNonNull(head);
  }

  @Override
  public void sendResponseHeaders(int status, long length) throws IOException {
    boolean hasBody = !method.equals("HEAD") && status != 204 && status != 304;
    if (head == null) {
      if (hasBody) {
        responseHeaders.set(
            length == 0 ? "Transfer-Encoding" : "Content-Length",
            length == 0 ? "chunked" : Long.toString(Math.max(0, length)));
      }
      head =
          new DirectResponse.Head(
              status,
              HttpHeaders.of(responseHeaders, (name, value) -> true),
              HttpClient.Version.HTTP_1_1);
    }
    body.begin(hasBody ? length : -1);
  }

  @Override
  public Headers getRequestHeaders() {
    return requestHeaders;
  }

  @Override
  public Headers getResponseHeaders() {
    return responseHeaders;
  }

  @Override
  public URI getRequestURI() {
    String target =
        (uri.getRawPath().isEmpty() ? "/" : uri.getRawPath())
            + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    return target.startsWith("//") ? uri : URI.create(target);
  }

  @Override
  public String getRequestMethod() {
    return method;
  }

  @Override
  public HttpContext getHttpContext() {
    return context;
  }

  @Override
  public void close() {
    try (body) {
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public InputStream getRequestBody() {
    return in;
  }

  @Override
  public OutputStream getResponseBody() {
    return out;
  }

  @Override
  public InetSocketAddress getRemoteAddress() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  }

  @Override
  public int getResponseCode() {
    DirectResponse.Head sent = head;
    return sent == null ? -1 : sent.statusCode();
  }

  @Override
  public InetSocketAddress getLocalAddress() {
    return new InetSocketAddress(
        InetAddress.getLoopbackAddress(), uri.getPort() < 0 ? 80 : uri.getPort());
  }

  @Override
  public String getProtocol() {
    return Wire.PLAIN.protocol();
  }

  @Override
  public @Nullable Object getAttribute(String name) {
    return context.getAttributes().get(name);
  }

  @Override
  public void setAttribute(String name, Object value) {
    context.getAttributes().put(name, value);
  }

  @Override
  public void setStreams(@Nullable InputStream input, @Nullable OutputStream output) {
    in = input == null ? in : input;
    out = output == null ? out : output;
  }

  @Override
  public @Nullable HttpPrincipal getPrincipal() {
    return null;
  }
}
