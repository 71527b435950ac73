package example.bookings;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the service. */
@SpringBootApplication
public class BookingsApplication {
  public static void main(String[] args) {
    SpringApplication.run(BookingsApplication.class, args);
  }
}
