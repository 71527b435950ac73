package dev.ensuite.helpers.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.CapturedOutput;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import java.util.Map;

class FailureOutputTest {
  static class Fails {
    HttpMock peer;

    @Test
    void fails(TestScope t) throws Exception {
      MockServer server = peer.server(t).fallback(Reply.status(204));
      for (int i = 1; i <= 12; i++) {
        Calls.to(server).send(HttpCall.of("POST", "/n" + i).text("two\nlines"));
      }
      server.enqueue(Reply.status(500)); // which fails it only in teardown
    }
  }

  @Test
  void showsTheLatestRequests(TestScope t) {
    CapturedOutput output = t.captureOutput();

    Ensuite.run(Map.of("ensuite.verbose", "true"), Fails.class);

    assertThat(output.out())
        .containsSubsequence("2 earlier ones", "POST /n3 ", "POST /n12 \"two\\nlines\"")
        .doesNotContain("/n2");
  }
}
