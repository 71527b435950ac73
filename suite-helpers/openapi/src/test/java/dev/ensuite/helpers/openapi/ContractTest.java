package dev.ensuite.helpers.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.http.HttpCall;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.MockServer;
import dev.ensuite.helpers.http.Reply;
import java.io.IOException;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A fake peer cannot drift from its document. */
@TestSuite(parallel = true)
class ContractTest {
  private static final String PETS =
      """
      openapi: 3.0.3
      servers: [{url: 'https://pets.test/v1'}]
      paths:
        /pets/mine: {get: {responses: {204: {}}}}
        /pets/{id}:
          parameters: [{in: path, name: id, schema: {type: integer}}]
          put:
            parameters: [{in: header, name: Key, required: true}]
            requestBody: &pet {required: true, content: {application/json: {schema: {required: [name]}}}}
            responses: {200: {<<: *pet, headers: {Age: {schema: {type: integer}}}}}
      """;
  private static final Reply PET = Reply.json(200, Map.of("name", "Rex"));
  private static final HttpCall PUT =
      HttpCall.of("PUT", "/v1/pets/7").json(Map.of("name", "Rex")).header("Key", "1");

  private static String failures(TestScope t, Consumer<MockServer> stubs, HttpCall... calls)
      throws IOException {
    HttpMock peer = new HttpMock().heldTo(Docs.load(t, PETS).contract());
    return Ensuite.dryRun(
            s -> {
              MockServer server = s.use(peer).server(s);
              stubs.accept(server);
              for (HttpCall call : calls) {
                HttpTarget.of(server.url()).send(call);
              }
            })
        .failures()
        .stream()
        .map(String::valueOf)
        .collect(Collectors.joining("\n"));
  }

  @Test
  void whatTheDocumentAllowsPasses(TestScope t) throws IOException {
    assertThat(
            failures(
                t,
                server ->
                    server
                        .route("PUT", "/v1/pets/*", PET)
                        .route("GET", "/pets/mine", Reply.status(204)),
                PUT,
                HttpCall.of("GET", "/pets/mine")))
        .isEmpty();
  }

  @Test
  void aRequestThatDriftsFailsTheTest(TestScope t) throws IOException {
    assertThat(
            failures(
                t,
                server -> server.fallback(PET),
                HttpCall.of("PUT", "/pets/rex?fast=1").json("{}")))
        .contains("path.id: string found", "header.Key is missing", "[fast]", "'name' not found");
    assertThat(failures(t, server -> server.fallback(PET), HttpCall.of("DELETE", "/pets/7")))
        .contains("no operation for DELETE /pets/7 among [PUT /pets/{id}]");
  }

  @Test
  void aStubThatDriftsFailsTheTest(TestScope t) throws IOException {
    assertThat(failures(t, server -> server.enqueue(PET.header("Age", "old")), PUT))
        .contains("header.Age: string found");
    assertThat(failures(t, server -> server.fallback(request -> Reply.status(418)), PUT))
        .contains("status 418");
    assertThat(failures(t, server -> server.route("PUT", "/pets/7", Reply.json(200, "{}"))))
        .contains("'name' not found");
  }
}
