package dev.ensuite.helpers.http.internal.client;

import dev.ensuite.helpers.http.internal.message.Request;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Optional;
import javax.net.ssl.SSLSession;

/**
 * A handler's response, as the JDK's client would give it.
 *
 * @param reached the request as the handler got it, or as the filter did that answered in its place
 */
public record DirectResponse<T>(
    HttpRequest request, Request reached, int statusCode, HttpHeaders headers, T body)
    implements HttpResponse<T> {
  /** What is known before the body. */
  record Head(int statusCode, HttpHeaders headers, HttpClient.Version version)
      implements ResponseInfo {}

  @Override
  public Optional<HttpResponse<T>> previousResponse() {
    return Optional.empty();
  }

  @Override
  public Optional<SSLSession> sslSession() {
    return Optional.empty();
  }

  @Override
  public URI uri() {
    return request.uri();
  }

  @Override
  public HttpClient.Version version() {
    return HttpClient.Version.HTTP_1_1;
  }
}
