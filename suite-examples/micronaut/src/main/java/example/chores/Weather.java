package example.chores;

import io.micronaut.http.annotation.Get;
import io.micronaut.http.client.annotation.Client;

/** Another team's application. */
@Client("weather")
public interface Weather {
  @Get("/today")
  String today();
}
