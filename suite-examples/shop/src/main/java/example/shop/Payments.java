package example.shop;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;

/** The shop's client for a payment provider. */
public final class Payments {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final int ATTEMPTS = 3;

  private final URI provider;
  private final String token;

  public Payments(URI provider, String token) {
    this.provider = provider;
    this.token = token;
  }

  /** Returns false if the card is declined. A busy provider is asked again, under the same key. */
  public boolean charge(String card, int cents) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(provider.resolve("/charges"))
            .timeout(Duration.ofSeconds(10))
            .header("Authorization", "Bearer " + token)
            .header("Idempotency-Key", UUID.randomUUID().toString())
            .header("Content-Type", "application/json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    new ObjectMapper().writeValueAsString(Map.of("card", card, "cents", cents))))
            .build();
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      int status = CLIENT.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
      if (status < 500) {
        return status == 201;
      }
    }
    throw new IOException("The payment provider is unavailable");
  }
}
