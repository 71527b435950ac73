package example.shop;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The shop over HTTP, as src/main/resources/openapi.yaml describes it. */
public final class ShopApi implements HttpHandler {
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Order(
      @Nullable String name, @Nullable String card, @Nullable Map<String, Integer> basket) {}

  private record Answer(int status, Map<String, ?> body) {
    static Answer error(int status, @Nullable String message) {
      return new Answer(status, Map.of("error", String.valueOf(message)));
    }
  }

  private final Shop shop;
  private final Payments payments;

  public ShopApi(Shop shop, Payments payments) {
    this.shop = shop;
    this.payments = payments;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    Answer answer;
    try {
      answer = route(exchange);
    } catch (JsonProcessingException e) {
      answer = Answer.error(400, "Not an order");
    } catch (NoSuchElementException e) {
      answer = Answer.error(404, e.getMessage());
    } catch (Refused e) {
      answer = Answer.error(409, e.getMessage());
    } catch (SQLException | IOException | InterruptedException e) {
      answer = Answer.error(503, "Try again later");
    }
    byte[] body = JSON.writeValueAsBytes(answer.body);
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    exchange.sendResponseHeaders(answer.status, body.length);
    try (OutputStream out = exchange.getResponseBody()) {
      out.write(body);
    }
  }

  private Answer route(HttpExchange exchange)
      throws SQLException, IOException, InterruptedException, Refused {
    String call = exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
    if (call.startsWith("GET /products/")) {
      String sku = call.substring("GET /products/".length());
      return new Answer(200, Map.of("cents", shop.prices().cents(sku), "stock", shop.stock(sku)));
    }
    if (!call.equals("POST /orders")) {
      throw new NoSuchElementException("No route " + call);
    }
    Order order = JSON.readValue(exchange.getRequestBody(), Order.class);
    String card = order.card;
    if (order.name == null
        || card == null
        || order.basket == null
        || order.basket.values().stream().anyMatch(count -> count == null || count < 1)) {
      return Answer.error(400, "Not an order");
    }
    return new Answer(
        201,
        Map.of(
            "cents",
            shop.checkout(
                shop.register(order.name), order.basket, cents -> payments.charge(card, cents))));
  }
}
