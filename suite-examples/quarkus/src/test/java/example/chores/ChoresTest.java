package example.chores;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.quarkus.Peer;
import dev.ensuite.helpers.quarkus.Sandbox;
import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

@QuarkusTest
@Sandbox
class ChoresTest {
  Postgres db;

  @Peer("quarkus.rest-client.weather.url")
  HttpMock weather;

  @RepeatedTest(2)
  void addsAChore() {
    given().body("sweep").post("/chores").then().statusCode(204);
    assertThat(given().get("/chores").asString()).isEqualTo("2");
  }

  @Test
  void plansByTheWeather(TestScope t) {
    weather.server(t).route("GET", "/today", Reply.text(200, "dry"));
    given().post("/chores/plan").then().statusCode(204);
    assertThat(db.changes(t).inserted("chore")).singleElement().asString().contains("beans");
  }
}
