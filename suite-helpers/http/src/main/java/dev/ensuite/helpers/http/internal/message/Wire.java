package dev.ensuite.helpers.http.internal.message;

import java.net.http.HttpClient;
import java.net.http.HttpResponse;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** How a message travelled. */
public record Wire(String protocol, @Nullable String tlsVersion) {
  public static final Wire PLAIN = new Wire("HTTP/1.1", null);

  public static Wire of(HttpResponse<?> response) {
    return new Wire(
        response.version() == HttpClient.Version.HTTP_2 ? "HTTP/2" : "HTTP/1.1",
        response.sslSession().map(SSLSession::getProtocol).orElse(null));
  }
}
