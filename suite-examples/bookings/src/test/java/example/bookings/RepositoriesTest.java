package example.bookings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.boot.test.context.SpringBootTest.WebEnvironment.RANDOM_PORT;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.Peer;
import dev.ensuite.helpers.spring.Sandbox;
import java.util.List;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** A suite. It has the same configuration and fields, so it shares the Jupiter class's context. */
@SpringBootTest(webEnvironment = RANDOM_PORT)
@Sandbox
class RepositoriesTest {
  Postgres db;
  Redis cache;

  @Peer("payments.url")
  HttpMock payments;

  @Autowired Rooms rooms;
  @Autowired Bookings bookings;

  @Test
  void eachSeesOnlyItsOwnCommits(TestGroup t) {
    for (int round = 0; round < Integer.getInteger("rounds", 10); round++) {
      t.parallel(
          "round " + round,
          s -> {
            bookings.save(new Booking("suite", s.name()));

            assertThat(List.of(rooms.take("suite"), rooms.take("suite"))).containsExactly(1, 0);
            assertThat(bookings.findByRoom("suite"))
                .map(Booking::getGuest)
                .containsExactly(s.name());
          });
    }
  }
}
