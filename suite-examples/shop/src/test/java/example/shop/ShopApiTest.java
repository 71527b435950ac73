package example.shop;

import static dev.ensuite.helpers.http.HttpChecks.bearerAuth;
import static dev.ensuite.helpers.http.HttpChecks.header;
import static dev.ensuite.helpers.http.HttpChecks.json;
import static dev.ensuite.helpers.http.HttpChecks.jsonPath;
import static dev.ensuite.helpers.http.HttpChecks.status;
import static dev.ensuite.helpers.http.HttpChecks.statusClass;

import com.sun.net.httpserver.HttpServer;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.TestSuite;
import dev.ensuite.helpers.http.HttpCall;
import dev.ensuite.helpers.http.HttpCases;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.MockServer;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.openapi.OpenApi;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;

/** The HTTP API with a fake payment provider: in process, from a case file, and by its document. */
@TestSuite(parallel = true)
class ShopApiTest {
  static final HttpCall ORDER =
      HttpCall.of("POST", "/orders")
          .json(Map.of("name", "first customer", "card", "4242", "basket", Map.of("tea", 2)));

  Postgres db = new Postgres().migrate("db/migration");
  Redis cache;
  HttpMock provider =
      new HttpMock().heldTo(OpenApi.load(Path.of("src/test/resources/provider.yaml")).contract());

  ShopApi api(TestScope t) {
    return new ShopApi(
        new Shop(db.dataSource(t), cache.uri(t)), new Payments(provider.server(t).url(), "secret"));
  }

  URI serve(TestScope t) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    t.cleanup(() -> server.stop(0));
    server.createContext("/", api(t));
    server.start();
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  @Test
  void aBusyProviderIsAskedAgain(TestScope t) throws Exception {
    MockServer payments = provider.server(t);
    payments.enqueue(Reply.status(503));
    payments.route("POST", "/charges", Reply.status(201), bearerAuth("secret"));

    HttpTarget.of(api(t)).send(ORDER).verify(status(201), json("{\"cents\": 700}"));

    String key = payments.requests().get(0).headers().firstValue("Idempotency-Key").orElseThrow();
    payments
        .requests()
        .get(1)
        .verify(header("Idempotency-Key").is(key), jsonPath("$.cents").is(700));
  }

  @Test
  void aDeclinedCardLeavesTheStock(TestScope t) throws Exception {
    provider.server(t).enqueue(Reply.json(402, Map.of("reason", "declined")));
    HttpTarget shop = HttpTarget.of(api(t));

    shop.send(ORDER).verify(statusClass(4), jsonPath("$.error").matches(".*declined"));
    shop.get("/products/tea").verify(jsonPath("$.stock").is(10));
  }

  @Test
  void theCaseFile(TestGroup t) throws IOException {
    HttpCases.run(t, serve(t), Path.of("src/test/resources/cases.yaml"));
  }

  @Test
  void theDocumentIsTrue(TestScope t) throws Exception {
    OpenApi shop = OpenApi.load(Path.of("src/main/resources/openapi.yaml")).target(serve(t));

    shop.call(t, "getProduct", Map.of("sku", "tea"))
        .verify(status(200), shop.schemaOf("getProduct"));
  }
}
