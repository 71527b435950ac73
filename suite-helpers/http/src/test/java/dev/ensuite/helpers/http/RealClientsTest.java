package dev.ensuite.helpers.http;

import static dev.ensuite.helpers.http.HttpChecks.bodyText;
import static dev.ensuite.helpers.http.HttpChecks.formField;
import static dev.ensuite.helpers.http.HttpChecks.header;
import static dev.ensuite.helpers.http.HttpChecks.jsonPath;
import static dev.ensuite.helpers.http.HttpChecks.path;
import static dev.ensuite.helpers.http.HttpChecks.protocol;
import static dev.ensuite.helpers.http.HttpChecks.status;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestStats;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.http.internal.client.Clients;
import dev.ensuite.helpers.http.internal.message.Header;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.Socket;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import okhttp3.MultipartBody;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.RequestBody;

/** What real clients send. */
@TestSuite(parallel = true)
class RealClientsTest {
  private static final String QUERY = "{\"q\": \"thé\", \"tags\": [\"a\", \"b\"]}";

  HttpMock peer;
  HttpMock h2c = new HttpMock().http2();

  @Test
  void theJdksClient(TestScope t) throws Exception {
    HttpClient upgrading = Clients.builder().build();
    for (HttpMock mock : List.of(peer, h2c)) {
      MockServer server = mock.server(t).fallback(request -> Reply.text(200, request.text()));
      HttpTarget target = HttpTarget.of(server.url(), upgrading);
      for (String method : List.of("POST", "GET", "DELETE")) {
        target
            .send(HttpCall.of(method, "/").json(QUERY))
            .verify(bodyText().is(QUERY), protocol().is(mock == h2c ? "HTTP/2" : "HTTP/1.1"));
      }
      for (Header header :
          List.of(
              new Header("Expect", "100-continue"),
              new Header("Transfer-Encoding", "chunked"),
              new Header("Content-Length", "2"))) {
        Calls.to(server)
            .send(HttpCall.of("PUT", "/").text("hi").header(header.name(), header.value()))
            .verify(bodyText().is("hi"));
        server
            .requests()
            .get(server.requests().size() - 1)
            .verify(header(header.name()).matches("(?i)" + header.value()));
      }
      server.enqueue(Reply.text(200, "four"));
      target
          .send(HttpCall.of("HEAD", "/"))
          .verify(header("Content-Length").is("4"), bodyText().is(""));
    }
  }

  @Test
  void otherClients(TestScope t) throws Exception {
    MockServer server =
        h2c.server(t).route("*", "/", Reply.text(200, "ok"), formField("a").is("é"));
    String url = server.url("/").toString();
    String form = "application/x-www-form-urlencoded";

    HttpURLConnection old = (HttpURLConnection) server.url().toURL().openConnection(Proxy.NO_PROXY);
    old.setDoOutput(true);
    old.setChunkedStreamingMode(2);
    old.getOutputStream().write("a=%C3%A9".getBytes(UTF_8));
    assertThat(old.getInputStream()).hasContent("ok");

    for (Protocol protocol : List.of(Protocol.HTTP_1_1, Protocol.H2_PRIOR_KNOWLEDGE)) {
      OkHttpClient okHttp =
          new OkHttpClient.Builder().proxy(Proxy.NO_PROXY).protocols(List.of(protocol)).build();
      RequestBody latin =
          RequestBody.create("é", okhttp3.MediaType.get("text/plain; charset=iso-8859-1"));
      Request request =
          new Request.Builder()
              .url(url)
              .header("Expect", "100-continue")
              .post(
                  new MultipartBody.Builder()
                      .setType(MultipartBody.FORM)
                      .addFormDataPart("a", null, latin)
                      .build())
              .build();
      assertThat(t.manage(okHttp.newCall(request).execute()).body().string()).isEqualTo("ok");
    }

    var post4 = new org.apache.http.client.methods.HttpPost(url);
    post4.setEntity(
        new org.apache.http.client.entity.GzipCompressingEntity(
            new org.apache.http.entity.StringEntity(
                "a=%E9", org.apache.http.entity.ContentType.create(form, ISO_8859_1))));
    assertThat(
            t.manage(org.apache.http.impl.client.HttpClients.createMinimal())
                .execute(post4)
                .getEntity()
                .getContent())
        .hasContent("ok");

    var get5 =
        org.apache.hc.core5.http.io.support.ClassicRequestBuilder.get(url)
            .setEntity("_charset_=latin1&a=%E9")
            .setHeader("Content-Type", form)
            .build();
    int status =
        t.manage(org.apache.hc.client5.http.impl.classic.HttpClients.createDefault())
            .execute(get5, response -> response.getCode());
    assertThat(status).isEqualTo(200);
  }

  @Test
  void curl(TestScope t) throws Exception {
    MockServer server = h2c.server(t).fallback(request -> Reply.text(200, request.text()));
    for (String option :
        List.of(
            "--http1.0",
            "--http2",
            "--http2-prior-knowledge",
            "-HExpect:100-continue",
            "-HTransfer-Encoding:chunked")) {
      Process curl;
      try {
        curl =
            new ProcessBuilder(
                    "curl",
                    "-qsS",
                    "--noproxy",
                    "*",
                    "-XGET",
                    "-dq=1",
                    option,
                    server.url("/a%2Fb").toString())
                .redirectErrorStream(true)
                .start();
      } catch (IOException missing) {
        t.skip("curl is not installed");
        return;
      }
      assertThat(curl.getInputStream()).as(option).hasContent("q=1");
      server
          .nextRequest(Duration.ZERO)
          .verify(path().is("/a%2Fb"), protocol().contains(option.contains("http2") ? "2" : "1."));
    }
  }

  @Test
  void compressedBodies(TestScope t) throws Exception {
    MockServer server =
        peer.server(t)
            .route(
                "POST",
                "/",
                Reply.status(204),
                jsonPath("$[?(@.q in ['thé'])].tags[0]").is(List.of("a")));
    for (String way : List.of("gzip", "deflate", "bare deflate")) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (OutputStream out =
          way.equals("gzip")
              ? new GZIPOutputStream(packed)
              : new DeflaterOutputStream(packed, new Deflater(6, way.startsWith("bare")))) {
        out.write(QUERY.getBytes(UTF_8));
      }
      Calls.to(server)
          .send(
              HttpCall.of("POST", "/")
                  .header("Content-Encoding", way.replace("bare ", ""))
                  .bytes(packed.toByteArray()))
          .verify(status(204));
      assertThat(server.nextRequest(Duration.ZERO).bytes()).isEqualTo(packed.toByteArray());
    }
  }

  @Test
  void onTheWire(TestScope t) throws Exception {
    MockServer server =
        peer.server(t)
            .route(
                "*",
                "/projects/*",
                request ->
                    Reply.text(200, request.path())
                        .header("Name", "Zoë")
                        .delay(Duration.ofMillis(request.text().length() * 20L)))
            .route("*", "/projects/a/b", Reply.status(500));
    ReplyStream<String> stream = ReplyStream.chunks("text/plain").initial("ab");

    assertThat(
            Calls.raw(
                server,
                "POST /projects/a%2fb+c HTTP/1.1\r\n"
                    + "Transfer-Encoding: chunked\r\n"
                    + "Name: Zo\u00c3\u00ab\r\n"
                    + "name: Zoë\r\n\r\n"
                    + "2\r\n"
                    + "ab\r\n"
                    + "0\r\n"
                    + "Sum: 7\r\n\r\n"
                    + "GET /projects/next HTTP/1.0\r\n\r\n"))
        .containsSubsequence(
            "200 OK", "Name: Zoë", "/projects/a%2Fb+c", "Connection: close", "/projects/next");
    server
        .requests()
        .get(0)
        .verify(header("Name").are("Zoë", "Zoë"), header("Sum").is("7"), bodyText().is("ab"));
    server.requests().get(1).verify(protocol().is("HTTP/1.0"));

    server.enqueue(stream);
    t.async(
        () -> {
          stream.awaitClients(1, Calls.PATIENCE);
          stream.close();
        });
    assertThat(Calls.raw(server, "GET / HTTP/1.0\r\n\r\n"))
        .endsWith("\r\n\r\nab")
        .doesNotContain("chunked");
  }

  @Test
  void aHeaderThatCannotBeSentIsNamed(TestScope t) {
    HttpTarget target = Calls.to(peer.server(t));
    Map.of(
            "Host",
            "allowRestrictedHeaders=host",
            "Content-Length",
            "the body has 0 bytes",
            "Name",
            "Percent-encode")
        .forEach(
            (name, mend) ->
                assertThatThrownBy(
                        () ->
                            target.send(
                                HttpCall.of("GET", "/")
                                    .header(name, name.equals("Name") ? "Zoë" : "7")))
                    .hasMessageContainingAll("the header " + name, mend));
  }

  static class Floods {
    public static void main(String[] args) {
      TestStats stats =
          Ensuite.dryRun(
              t -> {
                MockServer server = t.use(new HttpMock()).server(t).fallback(Reply.status(200));
                System.out.println(
                    Calls.raw(server, "PUT / HTTP/1.1\r\nContent-Length: 9000000000\r\n\r\n")
                        .lines()
                        .findFirst()
                        .orElse(""));
                try (Socket socket = new Socket("127.0.0.1", server.url().getPort())) {
                  socket
                      .getOutputStream()
                      .write(
                          "PUT /endless HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"
                              .getBytes(UTF_8));
                  byte[] chunk = ("10000\r\n" + "x".repeat(0x10000) + "\r\n").getBytes(UTF_8);
                  while (socket.isConnected()) {
                    socket.getOutputStream().write(chunk);
                  }
                } catch (IOException cutOff) {
                  System.out.println("cut off");
                }
              });
      System.out.println(Calls.failures(stats));
    }
  }

  @Test
  void aBodyPastTheLimitIsRefusedUnderASmallHeap() throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-cp",
                System.getProperty("java.class.path"),
                Floods.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(jvm.getInputStream().readAllBytes(), UTF_8))
        .contains("HTTP/1.1 413", "cut off", "PUT /endless with a body of more than")
        .doesNotContain("OutOfMemory");
  }

  @Test
  void everySpellingOfTrueFalseAndNullInACaseFileKeepsItsType(TestGroup t) throws Exception {
    MockServer server =
        peer.server(t)
            .route(
                "POST",
                "/",
                Reply.status(204),
                bodyText().is("[true,true,false,null,null,\"True\",\"yes\",\"NULL\"]"));

    HttpCases.run(
        t,
        server.url(),
        Files.writeString(
            t.tempDir().resolve("cases.yaml"),
            "- request: {method: POST, url: /, body: [True, TRUE, False, Null, ~, 'True', yes,"
                + " !!str NULL]}\n"
                + "  response: {code: 204}"));
  }
}
