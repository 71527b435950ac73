package example.bookings;

import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.transaction.annotation.Transactional;

/** The rooms in the database. */
public interface Rooms extends JpaRepository<Room, String> {
  /** Returns 1, or 0 if none is free. */
  @Transactional
  @Modifying
  @Query("update Room r set r.free = r.free - 1 where r.name = ?1 and r.free > 0")
  int take(String name);
}
