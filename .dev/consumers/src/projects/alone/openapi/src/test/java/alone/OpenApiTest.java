package alone;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpChecks;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.openapi.OpenApi;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

class OpenApiTest {
  HttpMock peer;

  @Test
  void works(TestScope t) throws Exception {
    Path document =
        Files.writeString(
            t.tempDir().resolve("api.yaml"),
            """
            openapi: 3.0.0
            info: {title: Ping, version: '1'}
            paths: {/ping: {get: {operationId: ping, responses: {'204': {description: Up}}}}}
            """);
    URI url = peer.server(t).route("GET", "/ping", Reply.status(204)).url();
    OpenApi api = OpenApi.load(document).target(url);
    api.call(t, "ping").verify(HttpChecks.status(204), api.schemaOf("ping"), api.contract());
  }
}
