package dev.ensuite.helpers.services.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.ensuite.helpers.services.internal.Daemons;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;

/** A loopback port that gives one piece of advice to every HTTP request. */
final class Signpost implements AutoCloseable {
  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
  private final byte[] advice;

  Signpost(String advice) throws IOException {
    this.advice = advice.getBytes(UTF_8);
    server.createContext("/", this::answer);
    // Its thread takes after the one that starts it, and must not keep the JVM alive.
    CompletableFuture.runAsync(server::start, task -> Daemons.start("ensuite-signpost", task))
        .join();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      boolean asksIfUp =
          exchange.getRequestURI().getPath().matches("/|.*/(livez|readyz|readiness|health)");
      boolean isHead = exchange.getRequestMethod().equals("HEAD");
      exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
      exchange.sendResponseHeaders(asksIfUp ? 200 : 501, isHead ? -1 : advice.length);
      exchange.getResponseBody().write(advice, 0, isHead ? 0 : advice.length);
    }
  }

  int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
