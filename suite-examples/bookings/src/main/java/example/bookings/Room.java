package example.bookings;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** A kind of room, and how many are free. */
@Entity
public class Room {
  @Id private String name = "";
  private int cents;
  private int free;

  public String getName() {
    return name;
  }

  public int getCents() {
    return cents;
  }

  public int getFree() {
    return free;
  }
}
