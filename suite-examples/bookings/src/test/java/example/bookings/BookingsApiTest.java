package example.bookings;

import static dev.ensuite.helpers.http.HttpChecks.json;
import static dev.ensuite.helpers.http.HttpChecks.jsonPath;
import static dev.ensuite.helpers.http.HttpChecks.status;

import dev.ensuite.Shared;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpCall;
import dev.ensuite.helpers.http.Reply;
import java.util.Map;

/** Serial tests of the one running application, which commits for real. */
class BookingsApiTest {
  static final HttpCall BOOK =
      HttpCall.of("POST", "/bookings").json(Map.of("room", "suite", "guest", "a guest"));

  @Shared RunningApp app;

  @Test
  void aDeclinedCardKeepsTheRoomFree(TestScope t) throws Exception {
    app.payments.server(t).enqueue(Reply.status(402));

    app.api.send(BOOK).verify(status(402));
    app.api.get("/rooms/suite").verify(json("{\"free\": 1, \"views\": 1}"));
  }

  @Test
  void theLastRoomIsBookedOnce(TestGroup t) {
    for (int round = 0; round < Integer.getInteger("rounds", 10); round++) {
      t.run(
          "round " + round,
          s -> {
            app.payments.server(s).enqueue(Reply.status(201), jsonPath("$.cents").is(25000));

            app.api.send(BOOK).verify(status(201), jsonPath("$.id").is(1));
            app.api.send(BOOK).verify(status(409));
            app.api.get("/rooms/suite").verify(json("{\"free\": 0, \"views\": 1}"));
          });
    }
  }
}
