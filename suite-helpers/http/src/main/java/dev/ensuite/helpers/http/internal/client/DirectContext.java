package dev.ensuite.helpers.http.internal.client;

import com.sun.net.httpserver.Authenticator;
import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpContext;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The context of a handler that is mounted at the root of no server. */
final class DirectContext extends HttpContext {
  private final HttpHandler handler;
  private final List<Filter> filters;
  private final Map<String, Object> attributes = Collections.synchronizedMap(new HashMap<>());

  DirectContext(HttpHandler handler, List<Filter> filters) {
    this.handler = handler;
    this.filters = filters;
  }

  private static UnsupportedOperationException noServer() {
    return new UnsupportedOperationException(
        "This handler is called in process, with no server. Start one, and use"
            + " HttpTarget.of(url).");
  }

  @Override
  public HttpHandler getHandler() {
    return handler;
  }

  @Override
  public void setHandler(HttpHandler other) {
    throw noServer();
  }

  @Override
  public String getPath() {
    return "/";
  }

  @Override
  public HttpServer getServer() {
    throw noServer();
  }

  @Override
  public Map<String, Object> getAttributes() {
    return attributes;
  }

  @Override
  public List<Filter> getFilters() {
    return filters;
  }

  @Override
  public Authenticator setAuthenticator(Authenticator authenticator) {
    throw noServer();
  }

  @Override
  public @Nullable Authenticator getAuthenticator() {
    return null;
  }
}
