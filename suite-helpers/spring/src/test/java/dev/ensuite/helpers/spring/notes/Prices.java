package dev.ensuite.helpers.spring.notes;

import java.util.List;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.web.client.RestTemplateBuilder;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.reactive.function.client.WebClient;

/** Calls a peer with each of the clients that Boot has a builder for. */
@Component
class Prices {
  private final RestClient client;
  private final RestTemplate template;
  private final WebClient reactive;

  Prices(
      RestClient.Builder client,
      RestTemplateBuilder template,
      WebClient.Builder reactive,
      @Value("${prices.url}") String url) {
    this.client = client.baseUrl(url).build();
    this.template = template.rootUri(url).build();
    this.reactive = reactive.baseUrl(url).build();
  }

  List<String> ask() {
    return List.of(
        client.get().uri("/price").retrieve().body(String.class),
        template.getForObject("/price", String.class),
        reactive.get().uri("/price").retrieve().bodyToMono(String.class).block());
  }
}
