package dev.ensuite.helpers.openapi;

import static dev.ensuite.helpers.http.HttpChecks.bodyText;
import static dev.ensuite.helpers.http.HttpChecks.contentType;
import static dev.ensuite.helpers.http.HttpChecks.cookie;
import static dev.ensuite.helpers.http.HttpChecks.formField;
import static dev.ensuite.helpers.http.HttpChecks.header;
import static dev.ensuite.helpers.http.HttpChecks.json;
import static dev.ensuite.helpers.http.HttpChecks.jsonPath;
import static dev.ensuite.helpers.http.HttpChecks.method;
import static dev.ensuite.helpers.http.HttpChecks.path;
import static dev.ensuite.helpers.http.HttpChecks.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.MockServer;
import dev.ensuite.helpers.http.RecordedRequest;
import dev.ensuite.helpers.http.RecordedResponse;
import dev.ensuite.helpers.http.Reply;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

@TestSuite(parallel = true)
class OpenApiTest {
  private static final OpenApi LIBRARY = OpenApi.load(Path.of("src/test/resources/library.yaml"));
  private static final OpenApi SWAGGER = OpenApi.load(Path.of("src/test/resources/swagger.json"));

  HttpMock peer;

  record Book(String title) {}

  private RecordedRequest sent(
      TestScope t, OpenApi api, String operation, Map<String, ?> parameters) throws Exception {
    api.target(peer.server(t).enqueue(Reply.status(201)).url("/v1")).call(t, operation, parameters);
    return peer.server(t).nextRequest(Duration.ZERO);
  }

  @Test
  void parametersGoWhereTheyBelongAsText(TestScope t) throws Exception {
    RecordedRequest request =
        sent(
            t,
            LIBRARY.header("Accept-Language", "de").header("X-Reader", "default"),
            "books.list",
            Map.of(
                "path.shelf",
                "a/b ?#é{x}",
                "query.shelf",
                "1+1&x=2",
                "tag",
                List.of("a,b", "c"),
                "year",
                List.of(1999, 2000),
                "near",
                Map.of("town", "A B"),
                "x-reader",
                "me",
                "theme",
                "dark; admin=1"));
    assertThat(request)
        .hasToString(
            "GET /v1/shelves/a%2Fb%20%3F%23%C3%A9%7Bx%7D/books?shelf=1%2B1%26x%3D2&tag=a%2Cb&tag=c&year=1999%7C2000&near%5Btown%5D=A%20B");
    request.verify(
        header("X-Reader").are("me"),
        header("Accept-Language").is("de"),
        cookie("theme").isPresent(),
        cookie("admin").isAbsent());
  }

  @Test
  void bodiesAndForms(TestScope t) throws Exception {
    sent(t, LIBRARY, "default.add", Map.of("shelf", 1, "body", new Book("T")))
        .verify(method("POST"), contentType("application/json"), json("{\"title\":\"T\"}"));
    Path photo = Files.writeString(t.tempDir().resolve("a\"b.png"), "pixels");
    sent(t, LIBRARY, "join", Map.of("name", "é\r\n--", "photo", photo))
        .verify(
            formField("name").is("é\r\n--"),
            formField("photo").is("pixels"),
            bodyText().contains("filename=\"a%22b.png\""));
  }

  @Test
  void swagger2(TestScope t) throws Exception {
    assertThat(
            sent(
                    t,
                    SWAGGER,
                    "replace",
                    Map.of(
                        "id",
                        7,
                        "tags",
                        List.of("a", "b"),
                        "many",
                        List.of("c", "d"),
                        "book",
                        new Book("T")))
                .verify(contentType("application/json"), jsonPath("$.title").is("T")))
        .hasToString("PUT /v1/books/7?tags=a,b&many=c&many=d");
    sent(t, SWAGGER, "review", Map.of("id", 7, "text", "a&b", "stars", List.of(4, 5)))
        .verify(
            contentType("application/x-www-form-urlencoded"),
            bodyText().is("text=a%26b&stars=4,5"));
  }

  @Test
  void mistakesFailBeforeAnythingIsSent(TestScope t) {
    OpenApi api = LIBRARY.target(peer.server(t).url());
    assertThatThrownBy(() -> api.call(t, "lsit"))
        .hasMessageContaining("[books.list, default.add, default.join, readers.list]");
    assertThatThrownBy(() -> api.call(t, "list"))
        .hasMessageContaining("Several operations")
        .hasMessageContaining("[books.list, readers.list]");
    assertThatThrownBy(() -> api.call(t, "add", Map.of("shelf", 1)))
        .hasMessageContaining("required [body]");
    assertThatThrownBy(() -> api.call(t, "join", Map.of("nmae", 1)))
        .hasMessageContaining("'nmae'")
        .hasMessageContaining("[name (form, required), photo (form)]");
    assertThatThrownBy(() -> api.call(t, "books.list", Map.of("shelf", 1)))
        .hasMessageContaining("[path.shelf, query.shelf]");
    assertThatThrownBy(() -> api.call(t, "add", Map.of("shelf", "..", "body", "{}")))
        .hasMessageContaining("cannot be '..'");
    assertThatThrownBy(
            () -> api.call(t, "books.list", Map.of("path.shelf", 1, "X-Reader", "a\r\nAdmin: 1")))
        .hasMessageContaining("one line");
    assertThatThrownBy(() -> LIBRARY.call(t, "readers.list"))
        .hasMessageContaining("ensuite.openapi.url");
    assertThat(peer.server(t).requests()).isEmpty();
  }

  private static String mismatch(MockServer server, OpenApi api, String operation, Reply reply)
      throws Exception {
    RecordedResponse response = HttpTarget.of(server.enqueue(reply).url()).get("/");
    return String.valueOf(catchThrowable(() -> response.verify(api.schemaOf(operation))));
  }

  @Test
  void responsesAreHeldToTheirSchema(TestScope t) throws Exception {
    MockServer server = peer.server(t);
    Map<Reply, String> expected =
        Map.of(
            Reply.json(200, "[{\"title\":\"T\",\"note\":null,\"sequel\":{\"title\":\"U\"}}]"),
            "null",
            Reply.text(404, "no"),
            "null",
            Reply.json(200, "[{\"title\":1,\"sequel\":{}}]"),
            "(?s).*/0/title: integer found.*/0/sequel: required property 'title'.*",
            Reply.json(200, "[{\"title\":\"T\",\"printed\":\"soon\"}]"),
            "(?s).*/0/printed.*date.*",
            Reply.json(200, "[{"),
            "(?s).*not JSON.*",
            Reply.status(500),
            "(?s).*status 500, which is not among \\[200, 4XX].*",
            Reply.text(200, "[]"),
            "(?s).*content type text/plain.*");
    for (Map.Entry<Reply, String> each : expected.entrySet()) {
      assertThat(mismatch(server, LIBRARY, "books.list", each.getKey())).matches(each.getValue());
    }
    assertThat(mismatch(server, SWAGGER, "replace", Reply.json(200, new Book("T"))))
        .isEqualTo("null");
    assertThat(mismatch(server, SWAGGER, "replace", Reply.json(200, "{}")))
        .contains("required property 'title'");
    assertThat(mismatch(server, SWAGGER, "replace", Reply.text(200, "oops"))).contains("not JSON");
  }

  private static OpenApi withSchema(TestScope t, String schema) throws IOException {
    return OpenApi.load(
        Files.writeString(
            t.tempDir().resolve("api.yaml"),
            "\uFEFFopenapi: 3.1.0\r\n"
                + "info: {title: x, version: '1'}\r\n"
                + "paths:\r\n"
                + "  /x:\r\n"
                + "    get: {operationId: x, responses: {200: {description: x, content:"
                + " {application/json: {schema: "
                + schema
                + "}}}}}"));
  }

  @Test
  void version31AndRemoteReferences(TestScope t) throws Exception {
    MockServer server = peer.server(t);
    assertThat(
            mismatch(
                server,
                withSchema(t, "{type: [integer, 'null'], exclusiveMinimum: 3}"),
                "x",
                Reply.json(200, "3")))
        .contains("exclusive minimum");
    server.reset();
    assertThatThrownBy(() -> withSchema(t, "{$ref: '" + server.url("/schema.json") + "'}"))
        .hasMessageContaining("remote documents are not fetched");
    assertThatThrownBy(() -> withSchema(t, "{$ref: '#/components/schemas/Gone'}"))
        .hasMessageContaining("points at nothing");
    assertThatThrownBy(() -> withSchema(t, "{$dynamicRef: '" + server.url("/schema.json") + "'}"))
        .hasMessageContaining("remote documents are not fetched");
    assertThat(server.requests()).isEmpty();
    assertThatThrownBy(() -> OpenApi.load(Files.writeString(t.tempDir().resolve("empty.yaml"), "")))
        .hasMessageContaining("empty.yaml");
  }

  @Test
  void redirectsAndTimeouts(TestScope t) throws Exception {
    MockServer server =
        peer.server(t)
            .route("GET", "/readers", Reply.status(302).header("Location", "/moved"))
            .route("GET", "/moved", Reply.status(200));
    OpenApi api = LIBRARY.target(server.url());
    api.call(t, "readers.list").verify(status(302));
    api.followRedirects().call(t, "readers.list").verify(status(200));
    server.route("GET", "/readers", Reply.status(200).delay(Duration.ofMinutes(1)));
    assertThatThrownBy(() -> api.timeout(Duration.ofMillis(500)).call(t, "readers.list"))
        .hasMessageContaining("after 500 ms");
  }

  static class FromSetting {
    @Test
    void calls(TestScope t) throws Exception {
      LIBRARY.call(t, "readers.list").verify(status(200));
    }
  }

  @Test
  void theBaseUrlMayComeFromASetting(TestScope t) {
    URI url = peer.server(t).enqueue(Reply.status(200), path().is("/readers")).url();
    assertThat(
            Ensuite.run(Map.of("ensuite.openapi.url", url.toString()), FromSetting.class).passed())
        .isTrue();
  }
}
