package example.usual;

import static org.assertj.core.api.Assertions.assertThat;

import example.bookings.Booking;
import example.bookings.Bookings;
import example.bookings.Rooms;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;

class RepositoriesTest extends SpringTestBase {
  @Autowired Rooms rooms;
  @Autowired Bookings bookings;

  @ParameterizedTest
  @MethodSource("rounds")
  void eachSeesOnlyItsOwnCommits(int round) {
    bookings.save(new Booking("suite", "round " + round));

    assertThat(List.of(rooms.take("suite"), rooms.take("suite"))).containsExactly(1, 0);
    assertThat(bookings.findByRoom("suite"))
        .map(Booking::getGuest)
        .containsExactly("round " + round);
  }
}
