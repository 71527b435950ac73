package example.bookings;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import org.jspecify.annotations.Nullable;

/** A guest's paid room. */
@Entity
public class Booking {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  private @Nullable Long id;

  private String room;
  private String guest;

  protected Booking() {
    this("", "");
  }

  public Booking(String room, String guest) {
    this.room = room;
    this.guest = guest;
  }

  public @Nullable Long getId() {
    return id;
  }

  public String getRoom() {
    return room;
  }

  public String getGuest() {
    return guest;
  }
}
