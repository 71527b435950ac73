package example.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.tomakehurst.wiremock.WireMockServer;
import com.github.tomakehurst.wiremock.client.WireMock;
import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
import dev.ensuite.Body;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpChecks;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.Reply;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;

/**
 * The cost of a test that gets a fake HTTP peer, stubs one path, calls it, and is cleaned up after.
 */
final class FreshPeer {
  // The JDK's newer client hands each call from thread to thread, which is most of a kept peer's
  // time.
  private final boolean blockingClient;

  private FreshPeer(boolean blockingClient) {
    this.blockingClient = blockingClient;
  }

  private void call(URI server) throws IOException, InterruptedException {
    if (!blockingClient) {
      HttpTarget.of(server).get("/price").verify(HttpChecks.bodyText().is("350"));
      return;
    }
    try (InputStream body =
        server.resolve("/price").toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      if (!new String(body.readAllBytes(), UTF_8).equals("350")) {
        throw new IllegalStateException("The stub has not answered.");
      }
    }
  }

  private void test(WireMockServer server) throws IOException, InterruptedException {
    server.stubFor(WireMock.get("/price").willReturn(WireMock.ok("350")));
    call(URI.create("http://127.0.0.1:" + server.port()));
  }

  private static WireMockServer startWireMock() {
    WireMockServer server =
        new WireMockServer(WireMockConfiguration.options().bindAddress("127.0.0.1").dynamicPort());
    server.start();
    return server;
  }

  static void compare(TestGroup t) {
    t.group("HttpClient", g -> new FreshPeer(false).race(g));
    t.group("HttpURLConnection", g -> new FreshPeer(true).race(g));
  }

  private void race(TestGroup t) throws Exception {
    HttpMock peer = t.use(new HttpMock());
    Body<TestScope> body =
        s -> call(peer.server(s).route("GET", "/price", Reply.text(200, "350")).url());
    WireMockServer kept = startWireMock();
    t.cleanup(kept::stop);
    new Race("A fake peer, called with " + t.name())
        .add(
            "Ensuite, a fresh server",
            200,
            () -> {
              t.parallel("test", body);
              t.join();
            })
        .add("Ensuite, in place", 200, () -> t.run("test", body))
        .add(
            "a fresh WireMock",
            50,
            () -> {
              WireMockServer server = startWireMock();
              try {
                test(server);
              } finally {
                server.stop();
              }
            })
        .add(
            "WireMock's reset",
            200,
            () -> {
              test(kept);
              kept.resetAll();
            })
        .run(7);
  }
}
