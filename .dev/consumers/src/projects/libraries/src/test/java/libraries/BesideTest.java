package libraries;

import static dev.ensuite.helpers.http.HttpChecks.json;
import static dev.ensuite.helpers.http.HttpChecks.jsonPath;
import static dev.ensuite.helpers.http.HttpChecks.protocol;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.cases.Table;
import dev.ensuite.helpers.expect.Expect;
import dev.ensuite.helpers.http.HttpCases;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.MockServer;
import dev.ensuite.helpers.http.RecordedResponse;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.io.TestFiles;
import dev.ensuite.helpers.openapi.OpenApi;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.RequestBody;
import reactor.core.publisher.Mono;
import reactor.netty.ByteBufFlux;
import reactor.netty.http.HttpProtocol;
import reactor.netty.http.client.HttpClient;

class BesideTest {
  private static final Visit VISIT =
      new Visit(LocalDate.of(2030, 1, 2), Instant.EPOCH, Duration.ofHours(1));
  private static final String JSON =
      "{\"on\":\"2030-01-02\",\"booked\":\"1970-01-01T00:00:00Z\",\"takes\":\"PT1H\"}";

  HttpMock peer = new HttpMock().http2();

  record Visit(@JsonProperty("on") LocalDate day, Instant booked, Duration takes) {}

  @Test
  void clients(TestScope t) throws Exception {
    MockServer server = peer.server(t).fallback(request -> Reply.text(200, request.text()));
    for (Protocol protocol : List.of(Protocol.HTTP_1_1, Protocol.H2_PRIOR_KNOWLEDGE)) {
      OkHttpClient okHttp = new OkHttpClient.Builder().protocols(List.of(protocol)).build();
      Request request =
          new Request.Builder()
              .url(server.url().toURL())
              .delete(RequestBody.create(MediaType.parse("text/plain"), "é"))
              .build();
      assertThat(okHttp.newCall(request).execute().body().string()).isEqualTo("é");
    }
    for (HttpProtocol protocol : List.of(HttpProtocol.HTTP11, HttpProtocol.H2C)) {
      Mono<String> answer =
          HttpClient.newConnection()
              .protocol(protocol)
              .post()
              .uri(server.url())
              .send(ByteBufFlux.fromString(Mono.just("chunk")))
              .responseContent()
              .aggregate()
              .asString();
      assertThat(answer.block()).isEqualTo("chunk");
    }
    server.requests().get(3).verify(protocol().is("HTTP/2"));
  }

  @Test
  void openApi(TestScope t) throws Exception {
    String document =
        """
        openapi: 3.1.0
        paths: {/v: {put: {responses: {200: &visit {content: {application/json: {schema:
          {required: [on], properties: {on: {format: date}, booked: {format: date-time}, host: {format: idn-hostname}}}}}}}, requestBody: *visit}}}
        """;
    OpenApi api = OpenApi.load(TestFiles.create(t, "api.yaml", document));
    MockServer server =
        t.use(new HttpMock().heldTo(api.contract())).server(t).enqueue(Reply.json(200, VISIT));

    api.target(server.url())
        .call(t, "PUT /v", Map.of("body", VISIT))
        .verify(json(JSON), jsonPath("$.takes").is("PT1H"));

    RecordedResponse wrong =
        HttpTarget.of(
                peer.server(t)
                    .enqueue(
                        Reply.json(200, Map.of("host", "é.test", "booked", "2016-12-31T23:59:60Z")))
                    .url())
            .get("/");
    assertThatThrownBy(() -> wrong.verify(api.schemaOf("PUT /v")))
        .hasMessageContaining("required property 'on' not found")
        .hasMessageNotContainingAny("/host", "/booked");
  }

  @Test
  void caseFiles(TestGroup t) throws Exception {
    MockServer server =
        peer.server(t)
            .enqueue(
                Reply.json(200, "[true, 1.50]"),
                json("{\"a\": null}"),
                jsonPath("$.*").hasCount(1));
    String cases = "- {request: {url: /, body: {a: NULL}}, response: {json: [True, 1.5]}}";
    HttpCases.run(t, HttpTarget.of(server.url()), TestFiles.create(t, "cases.yaml", cases));
  }

  @Test
  void kit(TestScope t) throws Exception {
    assertThat(Table.read(TestFiles.create(t, "a.csv", "a,b\n1,2")).get(0).get("b")).isEqualTo("2");
    Expect.sameYaml("a: 1", "{a: 1.0}");
    assertThatThrownBy(() -> Expect.sameJson("[1]", "[2]"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("Different value");
    assertThat(TestFiles.createJson(t, "list.json", List.of(1))).hasContent("[1]");
  }

  @Test
  void objects(TestScope t) throws Exception {
    Path file = TestFiles.createJson(t, "visit.json", VISIT);
    assertThat(file).hasContent(JSON);
    assertThat(TestFiles.readJson(file, Visit.class)).isEqualTo(VISIT);
  }
}
