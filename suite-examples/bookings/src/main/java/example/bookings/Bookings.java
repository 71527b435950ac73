package example.bookings;

import java.util.List;
import org.springframework.data.jpa.repository.JpaRepository;

/** The bookings in the database. */
public interface Bookings extends JpaRepository<Booking, Long> {
  List<Booking> findByRoom(String room);
}
