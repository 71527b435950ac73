package alone;

import dev.ensuite.Test;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpChecks;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.MockServer;
import dev.ensuite.helpers.http.Reply;
import java.util.Map;

class HttpTest {
  HttpMock peer = new HttpMock().tls();

  @Test
  void works(TestScope t) throws Exception {
    MockServer server = peer.server(t).enqueue(Reply.json(200, Map.of("n", 1)));
    HttpTarget.of(server.url(), server.client()).get("/").verify(HttpChecks.jsonPath("$.n").is(1));
  }
}
