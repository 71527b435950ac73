package example.bookings;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.http.HttpStatus;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.RestClient;
import org.springframework.web.server.ResponseStatusException;

/** The HTTP API. */
@RestController
public class BookingsApi {
  /** What a guest asks for. */
  public record Request(String room, String guest) {}

  private final Rooms rooms;
  private final Bookings bookings;
  private final StringRedisTemplate redis;
  private final RestClient payments;

  BookingsApi(
      Rooms rooms,
      Bookings bookings,
      StringRedisTemplate redis,
      RestClient.Builder client,
      @Value("${payments.url}") String paymentsUrl) {
    this.rooms = rooms;
    this.bookings = bookings;
    this.redis = redis;
    this.payments =
        client.baseUrl(paymentsUrl).requestFactory(new SimpleClientHttpRequestFactory()).build();
  }

  /** Shows a room, and counts the view. */
  @GetMapping("/rooms/{name}")
  public Map<String, Object> show(@PathVariable("name") String name) {
    int free = room(name).getFree();
    return Map.of(
        "free", free, "views", requireNonNull(redis.opsForValue().increment("views:" + name)));
  }

  /** Takes a room and charges for it, or does neither. */
  @PostMapping("/bookings")
  @ResponseStatus(HttpStatus.CREATED)
  @Transactional
  public Booking book(@RequestBody Request request) {
    int cents = room(request.room()).getCents();
    if (rooms.take(request.room()) == 0) {
      throw new ResponseStatusException(HttpStatus.CONFLICT);
    }
    Booking booking = bookings.save(new Booking(request.room(), request.guest()));
    try {
      payments.post().uri("/charges").body(Map.of("cents", cents)).retrieve().toBodilessEntity();
    } catch (HttpClientErrorException declined) {
      throw new ResponseStatusException(HttpStatus.PAYMENT_REQUIRED, "Declined", declined);
    }
    return booking;
  }

  private Room room(String name) {
    return rooms
        .findById(name)
        .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
  }
}
