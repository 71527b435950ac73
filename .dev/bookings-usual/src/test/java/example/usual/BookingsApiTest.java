package example.usual;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.client.WireMock;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.springframework.beans.factory.annotation.Value;

class BookingsApiTest extends SpringTestBase {
  static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Value("http://127.0.0.1:${local.server.port}")
  URI api;

  HttpResponse<String> book() throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(api.resolve("/bookings"))
            .header("Content-Type", "application/json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    "{\"room\": \"suite\", \"guest\": \"a guest\"}"))
            .build();
    return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
  }

  String room() throws Exception {
    return CLIENT
        .send(
            HttpRequest.newBuilder(api.resolve("/rooms/suite")).build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }

  @Test
  void aDeclinedCardKeepsTheRoomFree() throws Exception {
    PAYMENTS.stubFor(WireMock.post("/charges").willReturn(WireMock.status(402)));

    assertThat(book().statusCode()).isEqualTo(402);
    JSONAssert.assertEquals("{\"free\": 1, \"views\": 1}", room(), true);
  }

  @ParameterizedTest
  @MethodSource("rounds")
  void theLastRoomIsBookedOnce(int round) throws Exception {
    PAYMENTS.stubFor(
        WireMock.post("/charges")
            .withRequestBody(WireMock.matchingJsonPath("$.cents", WireMock.equalTo("25000")))
            .willReturn(WireMock.status(201).withFixedDelay(Integer.getInteger("peer.millis", 0))));

    HttpResponse<String> booked = book();
    assertThat(booked.statusCode()).isEqualTo(201);
    JSONAssert.assertEquals("{\"id\": 1}", booked.body(), false);
    assertThat(book().statusCode()).isEqualTo(409);
    JSONAssert.assertEquals("{\"free\": 0, \"views\": 1}", room(), true);
  }
}
