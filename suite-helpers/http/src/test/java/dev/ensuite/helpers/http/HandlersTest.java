package dev.ensuite.helpers.http;

import static dev.ensuite.helpers.http.HttpChecks.bodyText;
import static dev.ensuite.helpers.http.HttpChecks.header;
import static dev.ensuite.helpers.http.HttpChecks.path;
import static dev.ensuite.helpers.http.HttpChecks.query;
import static dev.ensuite.helpers.http.HttpChecks.status;
import static dev.ensuite.helpers.http.HttpChecks.tookLessThan;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** A handler behaves in process as it does behind the JDK's server. */
@TestSuite(parallel = true, timeout = "1m")
class HandlersTest {
  static final HttpHandler ECHO =
      exchange -> {
        byte[] body = exchange.getRequestBody().readAllBytes();
        exchange
            .getResponseHeaders()
            .add(
                "X-Seen",
                exchange.getRequestMethod()
                    + " "
                    + exchange.getRequestURI()
                    + " "
                    + exchange.getRequestHeaders().get("X-User"));
        exchange
            .getResponseHeaders()
            .add(
                "Content-Type",
                Objects.requireNonNullElse(
                    exchange.getRequestHeaders().getFirst("Content-Type"), "text/plain"));
        exchange.sendResponseHeaders(200, body.length);
        try (OutputStream out = exchange.getResponseBody()) {
          out.write(body);
        }
      };

  private static final Filter SHOUT =
      Filter.beforeHandler(
          "shouts",
          exchange -> {
            try {
              exchange.setStreams(
                  new ByteArrayInputStream(
                      new String(exchange.getRequestBody().readAllBytes(), UTF_8)
                          .toUpperCase(Locale.ROOT)
                          .getBytes(UTF_8)),
                  null);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });

  private static HttpTarget served(TestScope t, HttpHandler handler, Filter... filters)
      throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext("/", handler).getFilters().addAll(List.of(filters));
    server.start();
    t.cleanup(() -> server.stop(0));
    return HttpTarget.of(URI.create("http://127.0.0.1:" + server.getAddress().getPort()));
  }

  @Test
  void theSameTestPassesInProcessAndOverASocket(TestScope t) throws Exception {
    for (HttpTarget target : List.of(HttpTarget.of(ECHO, SHOUT), served(t, ECHO, SHOUT))) {
      target
          .send(HttpCall.of("put", "a b").query("q", "&é").header("X-User", "me").text("hi"))
          .verify(
              status(200),
              bodyText().is("HI"),
              header("x-seen").is("PUT /a%20b?q=%26%C3%A9 [me]"),
              header("Content-Length").is("2"),
              tookLessThan(Duration.ofMinutes(1)),
              query("q").is("&é"));
      HttpRequest request =
          HttpRequest.newBuilder(target.url())
              .POST(HttpRequest.BodyPublishers.ofString("a\nb"))
              .build();
      assertThat(
              target.client().sendAsync(request, HttpResponse.BodyHandlers.ofLines()).get().body())
          .containsExactly("A", "B");
    }
  }

  @Test
  void theRequestIsSeenAsItReachedTheHandler() throws Exception {
    Filter signIn =
        Filter.beforeHandler(
            "signs in", exchange -> exchange.getRequestHeaders().add("X-User", "admin"));
    HttpTarget.of(ECHO, SHOUT, signIn)
        .send(HttpCall.of("POST", "/x").text("hi"))
        .request()
        .verify(bodyText().is("HI"), header("X-User").is("admin"), path().is("/x"));
  }

  @Test
  void aHandlersFaultsAreNotHidden(TestGroup t) {
    Map<String, HttpHandler> faulty =
        Map.of(
            "had not sent its headers",
            exchange -> {},
            "had not closed its response body",
            exchange -> exchange.sendResponseHeaders(200, 0),
            "without a response",
            exchange -> exchange.close(),
            "have not been sent yet",
            exchange -> exchange.getResponseBody().write(1),
            "For input string",
            exchange -> Integer.parseInt("x"),
            "announced 2 bytes and wrote 0",
            exchange -> {
              exchange.sendResponseHeaders(200, 2);
              exchange.close();
            },
            "writes more",
            exchange -> {
              exchange.sendResponseHeaders(200, -1);
              exchange.getResponseBody().write(1);
            });
    faulty.forEach(
        (message, handler) ->
            t.run(
                message,
                s ->
                    assertThatThrownBy(
                            () -> HttpTarget.of(handler).timeout(Duration.ofMillis(20)).get("/"))
                        .hasMessageContaining(message)));
  }

  @Test
  void aCallStaysBelowItsBaseUrl(TestScope t) throws Exception {
    MockServer server =
        t.use(new HttpMock())
            .server(t)
            .route("GET", "/api/endless", ReplyStream.events())
            .fallback(Reply.status(200));
    HttpTarget target = HttpTarget.of(server.url("/api/"));
    target.get("//127.0.0.1/x").verify(path().is("/api//127.0.0.1/x"));
    assertThatThrownBy(() -> target.get(server.url("/other").toString()))
        .hasMessageContaining("is not below");
    assertThatThrownBy(() -> target.timeout(Duration.ofMillis(500)).get("/endless"))
        .hasMessageContaining("no whole response after 500 ms");
  }
}
