package example.bookings;

import static dev.ensuite.helpers.http.HttpChecks.json;
import static dev.ensuite.helpers.http.HttpChecks.jsonPath;
import static dev.ensuite.helpers.http.HttpChecks.status;
import static org.springframework.boot.test.context.SpringBootTest.WebEnvironment.RANDOM_PORT;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpCall;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Peer;
import dev.ensuite.helpers.spring.Sandbox;
import dev.ensuite.helpers.spring.Sandboxes;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;

/**
 * A Jupiter class. Its tests run in parallel, each in a lane, over real HTTP, and commit for real.
 */
@SpringBootTest(webEnvironment = RANDOM_PORT)
@Sandbox
class BookingsApiTest {
  Postgres db;
  Redis cache;

  @Peer("payments.url")
  HttpMock payments;

  @LocalServerPort int port;

  static final HttpCall BOOK =
      HttpCall.of("POST", "/bookings").json(Map.of("room", "suite", "guest", "a guest"));

  @Test
  void aDeclinedCardKeepsTheRoomFree(TestScope t) throws Exception {
    payments.server(t).enqueue(Reply.status(402));
    HttpTarget api = HttpTarget.of(URI.create("http://localhost:" + port));

    api.send(BOOK).verify(status(402));
    api.get("/rooms/suite").verify(json("{\"free\": 1, \"views\": 1}"));
  }

  static IntStream rounds() {
    return IntStream.range(0, Integer.getInteger("rounds", 10));
  }

  @ParameterizedTest
  @MethodSource("rounds")
  void theLastRoomIsBookedOnce(int round, TestScope t) throws Exception {
    Reply paid = Reply.status(201).delay(Duration.ofMillis(Long.getLong("peer.millis", 0)));
    payments.server(t).enqueue(paid, jsonPath("$.cents").is(25000));
    HttpTarget api = HttpTarget.of(Sandboxes.url(t));

    api.send(BOOK).verify(status(201), jsonPath("$.id").is(1));
    api.send(BOOK).verify(status(409));
    api.get("/rooms/suite").verify(json("{\"free\": 0, \"views\": 1}"));
  }
}
