package example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.ensuite.Shared;
import dev.ensuite.Test;
import dev.ensuite.helpers.services.Command;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.URI;

/** A program as a service, started once for the run. */
class StatusPageTest {
  @Shared
  static Command page = Command.java(StatusPage.class, Command.PORT).readyOnHttp("/status", 200);

  @Test
  void saysThatTheShopIsOpen() throws IOException {
    URI status = URI.create("http://127.0.0.1:" + page.port() + "/status");
    try (InputStream body = status.toURL().openStream()) {
      assertThat(body).hasContent("open");
    }
  }

  public static class StatusPage {
    public static void main(String[] args) throws IOException {
      HttpServer server =
          HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[0])), 0);
      server.createContext(
          "/status",
          exchange -> {
            exchange.sendResponseHeaders(200, 0);
            try (OutputStream body = exchange.getResponseBody()) {
              body.write("open".getBytes(UTF_8));
            }
          });
      server.start();
    }
  }
}
