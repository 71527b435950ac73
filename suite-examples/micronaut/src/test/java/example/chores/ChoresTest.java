package example.chores;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.micronaut.Peer;
import dev.ensuite.helpers.micronaut.Sandbox;
import dev.ensuite.helpers.postgres.Postgres;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.client.HttpClient;
import io.micronaut.http.client.annotation.Client;
import io.micronaut.test.extensions.junit5.annotation.MicronautTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

@MicronautTest(transactional = false)
@Sandbox
class ChoresTest {
  Postgres db;

  @Peer("micronaut.http.services.weather.url")
  HttpMock weather;

  @Inject
  @Client("/")
  HttpClient http;

  @RepeatedTest(2)
  void addsAChore() {
    http.toBlocking().exchange(HttpRequest.POST("/chores", "sweep"));
    assertThat(http.toBlocking().retrieve("/chores")).isEqualTo("2");
  }

  @Test
  void plansByTheWeather(TestScope t) {
    weather.server(t).route("GET", "/today", Reply.text(200, "dry"));
    http.toBlocking().exchange(HttpRequest.POST("/chores/plan", ""));
    assertThat(db.changes(t).inserted("chore")).singleElement().asString().contains("beans");
  }
}
