package dev.ensuite.helpers.http;

import static dev.ensuite.helpers.http.HttpChecks.basicAuth;
import static dev.ensuite.helpers.http.HttpChecks.bearerAuth;
import static dev.ensuite.helpers.http.HttpChecks.bodyBytes;
import static dev.ensuite.helpers.http.HttpChecks.bodyLength;
import static dev.ensuite.helpers.http.HttpChecks.bodyText;
import static dev.ensuite.helpers.http.HttpChecks.contentType;
import static dev.ensuite.helpers.http.HttpChecks.cookie;
import static dev.ensuite.helpers.http.HttpChecks.detectedType;
import static dev.ensuite.helpers.http.HttpChecks.formField;
import static dev.ensuite.helpers.http.HttpChecks.header;
import static dev.ensuite.helpers.http.HttpChecks.host;
import static dev.ensuite.helpers.http.HttpChecks.json;
import static dev.ensuite.helpers.http.HttpChecks.jsonPath;
import static dev.ensuite.helpers.http.HttpChecks.method;
import static dev.ensuite.helpers.http.HttpChecks.path;
import static dev.ensuite.helpers.http.HttpChecks.protocol;
import static dev.ensuite.helpers.http.HttpChecks.query;
import static dev.ensuite.helpers.http.HttpChecks.readableAsJson;
import static dev.ensuite.helpers.http.HttpChecks.readableAsXml;
import static dev.ensuite.helpers.http.HttpChecks.scheme;
import static dev.ensuite.helpers.http.HttpChecks.status;
import static dev.ensuite.helpers.http.HttpChecks.statusBetween;
import static dev.ensuite.helpers.http.HttpChecks.statusClass;
import static dev.ensuite.helpers.http.HttpChecks.tlsVersion;
import static dev.ensuite.helpers.http.HttpChecks.userInfo;
import static dev.ensuite.helpers.http.HttpChecks.validJson;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.helpers.http.internal.message.Message;
import dev.ensuite.helpers.http.internal.message.Request;
import dev.ensuite.helpers.http.internal.message.Wire;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;

class ChecksTest {
  record Order(int id, List<String> item) {}

  private static RecordedRequest request(String type, byte[] body) {
    Map<String, List<String>> headers =
        Map.of(
            "content-type",
            List.of(type),
            "Accept",
            List.of("a, b", "c"),
            "Cookie",
            List.of("xk=0; k=\"v\""),
            "Authorization",
            List.of("bearer t0k"));
    return RecordedRequest.of(
        new Request(
            "POST",
            URI.create("https://me:pw@shop.test/a%20b/c?q=1&q=%C3%A9&flag"),
            new Message(headers, body, new Wire("HTTP/2", "TLSv1.3")),
            null));
  }

  private static RecordedRequest request(String type, String body) {
    return request(type, body.getBytes(UTF_8));
  }

  /** The checks come in pairs: one that holds, and one like it that does not. */
  private static void pairs(TestGroup t, RecordedMessage message, HttpCheck... checks) {
    for (int i = 0; i < checks.length; i++) {
      HttpCheck check = checks[i];
      int mismatches = i % 2;
      t.run(
          check.toString(),
          s -> {
            assertThat(HttpCheck.mismatches(message, List.of(check))).hasSize(mismatches);
            assertThat(HttpCheck.mismatches(message, List.of(check.negate())))
                .hasSize(1 - mismatches);
          });
    }
  }

  @Test
  void theUrlAndHeaders(TestGroup t) {
    pairs(
        t,
        request("Text/Plain; Charset=\"UTF-8\"", ""),
        method("post"),
        method("GET"),
        scheme().is("https"),
        scheme().is("http"),
        host().is("shop.test"),
        host().is("shop"),
        userInfo().is("me:pw"),
        userInfo().isAbsent(),
        path().is("/a b/c"),
        path().is("/a b"),
        path().matchesGlob("/**"),
        path().matchesGlob("/*"),
        path().matches("/a.*"),
        path().matches("/a"),
        query("q").are("1", "é"),
        query("q").are("1"),
        query("flag").is(""),
        query("fla").isPresent(),
        protocol().is("HTTP/2"),
        tlsVersion().is("TLSv1.2"),
        header("ACCEPT").are("a", "b", "c"),
        header("Accept").is("a"),
        header("Accept").is("a, b, c"),
        header("Accept").isAbsent(),
        header("X").is("1").ifPresent(),
        header("Accept").is("1").ifPresent(),
        header("X").is("1").negate().ifPresent(),
        header("X").is(""),
        contentType("text/plain"),
        contentType("text/html"),
        contentType("text/plain;charset=utf-8"),
        contentType("text/plain; charset=utf-16"),
        cookie("k").are("v"),
        cookie("k").is("0"),
        bearerAuth("t0k"),
        bearerAuth("T0K"),
        header("X").isAbsent(),
        basicAuth("me", "pw"));
  }

  @Test
  void bodies(TestGroup t) {
    pairs(
        t,
        request("text/plain; charset=ISO-8859-1", new byte[] {(byte) 0xE9}),
        bodyText().is("é"),
        bodyText().is("e"),
        bodyBytes(new byte[] {-23}),
        bodyBytes(new byte[0]),
        bodyLength(1),
        bodyLength(2),
        detectedType().is("application/octet-stream"),
        validJson(),
        bodyText().isPresent(),
        jsonPath("$.a").isAbsent(),
        bodyText().contains("é"),
        jsonPath("$.a").is(1).ifPresent());
    pairs(
        t,
        request("application/x-www-form-urlencoded", "a=1&b=x+%26&a=2"),
        formField("a").are("1", "2"),
        formField("a").is("3"),
        formField("b").is("x &"),
        formField("c").isPresent());
    pairs(t, request("", "{} {}"), detectedType().is("text/plain"), validJson());
    pairs(t, request("", "{\"a\":1,\"a\":1}"), bodyLength(13), validJson());
    pairs(
        t,
        request("", "<?xml version='1.0'?><order id='1'><item>tea</item></order>"),
        readableAsXml(Order.class),
        readableAsXml(URI.class),
        detectedType().is("application/xml"),
        readableAsJson(Order.class));
    pairs(
        t,
        request("", "<!DOCTYPE order [<!ENTITY x 'y'>]><order id='1'/>"),
        bodyText().isPresent(),
        readableAsXml(Order.class));
  }

  @Test
  void jsonBodies(TestGroup t) {
    pairs(
        t,
        request("", "{\"item\":[\"tea\",\"mug\"],\"id\":1.0}"),
        json(new Order(1, List.of("tea", "mug"))),
        json(new Order(1, List.of("mug", "tea"))),
        validJson(),
        json("{\"id\":1}"),
        readableAsJson(Order.class),
        readableAsJson(int[].class),
        detectedType().is("application/json"),
        json("[]"));
    pairs(
        t,
        request(
            "",
            "{\"n\":0.1,\"big\":12345678901234567891,\"none\":null,\"all\":[{\"k\":\"ab\"},{\"k\":\"c\"}]}"),
        jsonPath("$.n").is(0.1f),
        jsonPath("$.n").is("0.1"),
        jsonPath("$.big").matches("\\d+1"),
        jsonPath("$.big").is(12345678901234567891d),
        jsonPath("$.none").is(null),
        jsonPath("$.gone").is(null),
        jsonPath("$.none").isPresent(),
        jsonPath("$.all[?(@.k=='z')]").isPresent(),
        jsonPath("$.all").hasType("array"),
        jsonPath("$.n").hasType("string"),
        jsonPath("$.all[*].k").is(List.of("ab", "c")),
        jsonPath("$.all").hasCount(1),
        jsonPath("$.all").hasCount(2),
        jsonPath("$.n").hasCount(0),
        jsonPath("$.gone.deep").is(1).ifPresent(),
        jsonPath("$.n").is(1).ifPresent(),
        jsonPath("$.all[5]").isAbsent(),
        jsonPath("$.all[0].k").matches("a"));
  }

  @Test
  void responsesOfTheJdksClient(TestGroup t) throws Exception {
    MockServer server =
        t.use(new HttpMock())
            .server(t)
            .enqueue(Reply.json(201, "{\"id\":1,\"item\":[]}").header("Set-Cookie", "k=v; Path=/"));
    RecordedResponse response =
        RecordedResponse.of(
            server
                .client()
                .send(
                    HttpRequest.newBuilder(server.url()).build(),
                    HttpResponse.BodyHandlers.ofInputStream()));
    pairs(
        t,
        response,
        status(201),
        status(200),
        statusClass(2),
        statusClass(4),
        statusBetween(201, 201),
        statusBetween(202, 299),
        cookie("k").is("v"),
        cookie("Path").isPresent(),
        method("GET"),
        tlsVersion().isPresent());
    assertThatThrownBy(
            () ->
                response.verify(
                    status(200),
                    json("{\"id\":2}"),
                    HttpCheck.of(
                        "a signature", message -> assertThat(message.text()).contains("signed"))))
        .hasMessageContainingAll(
            "expected status 200; found: 201",
            "$.id is 1, not 2, and $.item is [], not absent",
            "expected a signature");
    assertThatThrownBy(() -> response.request().verify(status(200).negate()))
        .isInstanceOf(IllegalArgumentException.class);
  }
}
