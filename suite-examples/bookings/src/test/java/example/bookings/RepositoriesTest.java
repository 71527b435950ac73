package example.bookings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.Shared;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import java.util.List;

/** Parallel tests of the application's beans, each on a database of its own. */
class RepositoriesTest {
  @Shared RunningApp app;

  @Test
  void eachSeesOnlyItsOwnCommits(TestGroup t) {
    Rooms rooms = app.spring.getBean(Rooms.class);
    Bookings bookings = app.spring.getBean(Bookings.class);
    for (int round = 0; round < Integer.getInteger("rounds", 10); round++) {
      t.parallel(
          "round " + round,
          s -> {
            OwnDatabase.use(s, app.db);
            bookings.save(new Booking("suite", s.name()));

            assertThat(List.of(rooms.take("suite"), rooms.take("suite"))).containsExactly(1, 0);
            assertThat(bookings.findByRoom("suite"))
                .map(Booking::getGuest)
                .containsExactly(s.name());
          });
    }
  }
}
