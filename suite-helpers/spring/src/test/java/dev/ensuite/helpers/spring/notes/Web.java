package dev.ensuite.helpers.spring.notes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Peer;
import dev.ensuite.helpers.spring.Sandbox;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc;
import org.springframework.boot.test.context.SpringBootTest;

/** A user's own annotation and base class. */
@Web.Annotation
abstract class Web {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().followRedirects(HttpClient.Redirect.NORMAL).build();

  @Retention(RetentionPolicy.RUNTIME)
  @Inherited
  @SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
  @AutoConfigureMockMvc
  @Sandbox
  @interface Annotation {}

  Postgres db;
  Redis cache;

  @Peer("prices.url")
  HttpMock prices;

  @Autowired Notes notes;

  static HttpResponse<String> send(String method, String url) throws Exception {
    return CLIENT.send(
        HttpRequest.newBuilder(URI.create(url))
            .method(method, HttpRequest.BodyPublishers.noBody())
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  /** Checks that these notes, and no others, were added to the starting state. */
  void assertAdded(String... texts) {
    List<String> all = notes.texts();
    assertThat(all).startsWith("migrated", "started");
    assertThat(all.subList(2, all.size())).containsExactlyInAnyOrder(texts);
  }
}
