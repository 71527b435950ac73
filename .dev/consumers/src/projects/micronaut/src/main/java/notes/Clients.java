package notes;

import io.micronaut.configuration.kafka.annotation.KafkaClient;
import io.micronaut.configuration.kafka.annotation.Topic;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.client.annotation.Client;

final class Clients {
  @Client(id = "prices")
  interface Prices {
    @Get(value = "/tea", consumes = MediaType.TEXT_PLAIN)
    String tea();
  }

  @KafkaClient
  interface Post {
    @Topic("notes")
    void send(String body);
  }

  private Clients() {}
}
