package dev.ensuite.helpers.http;

import static dev.ensuite.helpers.http.Calls.PATIENCE;
import static dev.ensuite.helpers.http.Calls.text;
import static dev.ensuite.helpers.http.Calls.to;
import static dev.ensuite.helpers.http.HttpChecks.basicAuth;
import static dev.ensuite.helpers.http.HttpChecks.bodyBytes;
import static dev.ensuite.helpers.http.HttpChecks.bodyLength;
import static dev.ensuite.helpers.http.HttpChecks.cookie;
import static dev.ensuite.helpers.http.HttpChecks.formField;
import static dev.ensuite.helpers.http.HttpChecks.header;
import static dev.ensuite.helpers.http.HttpChecks.host;
import static dev.ensuite.helpers.http.HttpChecks.path;
import static dev.ensuite.helpers.http.HttpChecks.protocol;
import static dev.ensuite.helpers.http.HttpChecks.query;
import static dev.ensuite.helpers.http.HttpChecks.scheme;
import static dev.ensuite.helpers.http.HttpChecks.status;
import static dev.ensuite.helpers.http.HttpChecks.tlsVersion;
import static dev.ensuite.helpers.http.HttpChecks.tookLessThan;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.ConnectException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.regex.Pattern;
import javax.net.ssl.SSLHandshakeException;
import org.mockito.Mockito;

/** What a fake peer answers, to the JDK's client and to curl. */
@TestSuite(parallel = true, timeout = "1m")
class MockServerTest {
  HttpMock plain;
  HttpMock secure = new HttpMock().tls();

  private void onBoth(TestGroup t, WithServer body) {
    t.parallel("HTTP 1.1", s -> body.run(plain.server(s)));
    t.parallel("HTTP 2", s -> body.run(secure.server(s)));
  }

  interface WithServer {
    void run(MockServer server) throws Exception;
  }

  @Test
  void queueThenNewestRouteThenFallback(TestGroup t) {
    onBoth(
        t,
        server -> {
          server
              .fallback(Reply.text(404, "fallback"))
              .route("get", "/a/*", Reply.text(200, "old"))
              .route("*", "/a/*", request -> Reply.text(200, request.path()))
              .route(
                  "GET",
                  Pattern.compile("/n/\\d+"),
                  Reply.json(200, Map.of("n", 1)),
                  query("v").is("é 1"))
              .enqueue(Reply.text(503, "first"))
              .enqueue(Reply.text(200, "second"), path().is("/b"));
          List<String> answers = new ArrayList<>();
          for (String path : List.of("/a/x", "/a/x", "/b", "/b", "/a/x/y", "/n/7?v=é+1", "/n/7")) {
            answers.add(text(server, path));
          }
          assertThat(answers)
              .containsExactly(
                  "first", "/a/x", "second", "fallback", "fallback", "{\"n\":1}", "fallback");
          assertThat(server.requests()).hasSize(7).first().isSameAs(server.nextRequest(PATIENCE));
          server.reset();
          assertThatThrownBy(() -> server.nextRequest(Duration.ofMillis(10)))
              .hasMessageContaining("No request came within 10 ms");
        });
  }

  @Test
  void repliesOfEveryKind(TestGroup t) {
    onBoth(
        t,
        server -> {
          Responder mocked = Mockito.mock(Responder.class);
          Mockito.when(mocked.respond(Mockito.any()))
              .thenReturn(
                  Reply.bytes(201, new byte[] {0, -1}).header("X-A", "1").header("x-a", "2"));
          server.route(
              "*",
              "/",
              Reply.sequence(
                  Reply.status(204), Reply.text(200, "slow").delay(Duration.ofMillis(50)), mocked));
          to(server).get("/").verify(status(204), bodyLength(0));
          to(server).get("/").verify(tookLessThan(Duration.ofMillis(50)).negate());
          to(server)
              .send(HttpCall.of("HEAD", "/"))
              .verify(status(201), bodyLength(0), header("Content-Length").is("2"));
          to(server).get("/").verify(bodyBytes(new byte[] {0, -1}), header("X-A").are("1", "2"));
        });
  }

  @Test
  void brokenConnections(TestGroup t) {
    onBoth(
        t,
        server -> {
          server
              .route("POST", "/before", Reply.disconnect())
              .route("POST", "/within", Reply.text(200, "0123456789").cutOff())
              .route("POST", "/slow", Reply.status(200).delay(Duration.ofMinutes(5)));
          Function<String, CompletableFuture<HttpResponse<InputStream>>> post =
              path ->
                  server
                      .client()
                      .sendAsync(
                          HttpRequest.newBuilder(server.url(path))
                              .POST(HttpRequest.BodyPublishers.noBody())
                              .build(),
                          HttpResponse.BodyHandlers.ofInputStream());
          CompletableFuture<?> waiting = post.apply("/slow");
          server.nextRequest(PATIENCE);
          server.dropConnections();
          assertThatThrownBy(waiting::get).hasCauseInstanceOf(IOException.class);
          assertThatThrownBy(() -> post.apply("/before").get())
              .hasCauseInstanceOf(IOException.class);
          assertThatThrownBy(() -> to(server).send(HttpCall.of("POST", "/within")))
              .isInstanceOf(IOException.class);
        });
  }

  private static BufferedReader listen(MockServer server) throws Exception {
    return new BufferedReader(
        new InputStreamReader(
            server
                .client()
                .send(
                    HttpRequest.newBuilder(server.url("/feed")).build(),
                    HttpResponse.BodyHandlers.ofInputStream())
                .body(),
            UTF_8));
  }

  @Test
  void eventsAreDrivenByTheTest(TestGroup t) {
    onBoth(
        t,
        server -> {
          ReplyStream<ServerEvent> feed = ReplyStream.events();
          server.route("GET", "/feed", feed);
          BufferedReader first = listen(server);
          feed.initial(ServerEvent.comment("hello")).queue(ServerEvent.data("queued"));
          BufferedReader second = listen(server);
          feed.awaitClients(2, PATIENCE);
          assertThat(
                  feed.send(
                      ServerEvent.data("a\r\nid: b")
                          .retry(Duration.ofSeconds(1))
                          .event("news")
                          .id("7")))
              .isEqualTo(2);
          assertThat(first.readLine()).isEqualTo("id: 7");
          feed.endConnections();
          assertThat(second.lines())
              .containsExactly(
                  ": hello",
                  "",
                  "data: queued",
                  "",
                  "id: 7",
                  "event: news",
                  "retry: 1000",
                  "data: a",
                  "data: id: b",
                  "");
          BufferedReader third = listen(server);
          feed.close();
          assertThat(third.lines()).containsExactly(": hello", "");
          to(server).get("/feed").verify(status(204));
        });
  }

  @Test
  void textStaysText() {
    assertThatThrownBy(() -> Reply.status(200).header("X", "a\r\nSet-Cookie: b"))
        .hasMessageContaining("one line");
    assertThatThrownBy(() -> Reply.status(200).header("X: Y", "a"))
        .hasMessageContaining("header name");
    assertThatThrownBy(() -> ServerEvent.data("").id("1\ndata: x"))
        .hasMessageContaining("one line");
  }

  @Test
  void aServerMayStartLater(TestGroup t) throws Exception {
    MockServer server =
        t.use(new HttpMock().startLater()).server(t).route("GET", "/", Reply.text(200, "up"));
    for (String name : List.of("first", "second")) {
      t.run(
          name,
          s -> {
            assertThatThrownBy(() -> new Socket("127.0.0.1", server.url().getPort()).close())
                .isInstanceOf(ConnectException.class);
            server.start();
            assertThat(text(server, "/")).isEqualTo("up");
          });
    }
  }

  @Test
  void startsWhileOtherThreadsStartProcesses(TestGroup t) throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    t.async(
        () -> {
          while (!done.get()) {
            new ProcessBuilder("true").start().waitFor();
          }
        });
    HttpMock late = t.use(new HttpMock().startLater());
    t.group(
        "rounds",
        g -> {
          for (int i = 0; i < 60; i++) {
            g.parallel(
                "own port",
                s -> {
                  MockServer own = late.server(s).route("GET", "/", Reply.text(200, "up"));
                  Thread.sleep(5);
                  own.start();
                  assertThat(text(own, "/")).isEqualTo("up");
                });
          }
        });
    done.set(true);
  }

  @Test
  void onlyTheGeneratedCertificateIsTrusted(TestScope t) throws Exception {
    MockServer server = secure.server(t).route("GET", "/", Reply.status(200));
    HttpClient own =
        HttpClient.newBuilder()
            .sslContext(server.sslContext())
            .version(HttpClient.Version.HTTP_1_1)
            .build();
    HttpTarget.of(server.url(), own)
        .get("/")
        .verify(protocol().is("HTTP/1.1"), tlsVersion().is("TLSv1.3"));
    to(server).get("/").verify(protocol().is("HTTP/2"));
    server
        .requests()
        .get(1)
        .verify(
            scheme().is("https"),
            host().is("127.0.0.1"),
            protocol().is("HTTP/2"),
            tlsVersion().is("TLSv1.3"));
    assertThatThrownBy(() -> HttpTarget.of(server.url()).get("/"))
        .hasCauseInstanceOf(SSLHandshakeException.class);
  }

  private static String curl(TestScope t, URI url, String... options) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of("curl", "-q", "-sS", "--noproxy", "*", "--max-time", "30", url.toString()));
    command.addAll(List.of(options));
    Process process;
    try {
      process = new ProcessBuilder(command).redirectErrorStream(true).start();
    } catch (IOException e) {
      throw t.skip("curl is not installed");
    }
    return new String(process.getInputStream().readAllBytes(), UTF_8)
        + " exit "
        + process.waitFor();
  }

  @Test
  void curlAgrees(TestScope t) throws Exception {
    MockServer server =
        plain
            .server(t)
            .enqueue(
                Reply.text(200, "form"),
                formField("a").is("b c"),
                basicAuth("me", "é"),
                cookie("k").is("v"))
            .enqueue(Reply.text(200, "0123456789").cutOff())
            .enqueue(Reply.disconnect());
    assertThat(
            curl(
                t,
                server.url(),
                "-F",
                "a=b c",
                "-H",
                "Authorization: basic bWU6w6k=",
                "-b",
                "j=1; k=v"))
        .isEqualTo("form exit 0");
    assertThat(curl(t, server.url())).contains("01234").doesNotContain("56789").endsWith("exit 18");
    assertThat(curl(t, server.url())).endsWith("exit 52");

    ReplyStream<String> chunks =
        ReplyStream.chunks("text/plain").initial("ab").initial("").queue("c");
    server.enqueue(chunks);
    t.async(
        () -> {
          chunks.awaitClients(1, PATIENCE);
          chunks.close();
        });
    assertThat(curl(t, server.url(), "--raw")).isEqualTo("2\r\nab\r\n1\r\nc\r\n0\r\n\r\n exit 0");

    Path pem =
        Files.writeString(
            t.tempDir().resolve("peer.pem"),
            secure.server(t).enqueue(Reply.text(200, "tls ")).certificatePem());
    assertThat(curl(t, secure.server(t).url(), "--cacert", pem.toString(), "-w", "%{http_version}"))
        .isEqualTo("tls 2 exit 0");
    MockServer h2c =
        t.use(new HttpMock().http2())
            .server(t)
            .enqueue(Reply.text(200, "h2c"), protocol().is("HTTP/2"));
    assertThat(curl(t, h2c.url(), "--http2-prior-knowledge")).isEqualTo("h2c exit 0");
  }
}
