package example.shop;

import static dev.ensuite.helpers.http.HttpChecks.jsonPath;
import static dev.ensuite.helpers.http.HttpChecks.status;

import com.sun.net.httpserver.HttpServer;
import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.http.HttpMock;
import dev.ensuite.helpers.http.HttpTarget;
import dev.ensuite.helpers.http.Reply;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.sandbox.LiveApp;
import dev.ensuite.helpers.services.Command;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;

/** The shop as a running application, which is started once for each lane. */
class LiveShopTest {
  Postgres db = new Postgres().migrate("db/migration");
  Redis cache;
  HttpMock provider;
  LiveApp shop = LiveApp.of(app -> serve(app, new Shop(db.dataSource(app), cache.uri(app))));

  @Test
  void eachBuyerFindsAFullShelf(TestGroup t) {
    provider.server(t).route("POST", "/charges", Reply.status(201));
    for (String buyer : List.of("first", "second", "third")) {
      t.parallel(
          buyer,
          s -> {
            HttpTarget api = HttpTarget.of(shop.url(s));
            api.send(ShopApiTest.ORDER).verify(status(201));
            api.get("/products/tea").verify(jsonPath("$.stock").is(8));
          });
    }
  }

  private URI serve(TestScope app, Shop logic) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    app.cleanup(() -> server.stop(0));
    server.createContext(
        "/", new ShopApi(logic, new Payments(provider.server(app).url(), "secret")));
    server.start();
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  /** For a program in any language. This one is only compiled. */
  abstract static class AsAProcess {
    Postgres db = new Postgres().migrate("db/migration");
    LiveApp site =
        LiveApp.command(
            app ->
                Command.of("node", "server.js")
                    .env("PORT", Command.PORT)
                    .env("DATABASE_URL", db.address(app).uri().toString())
                    .readyOnPort());
  }
}
