package dev.ensuite.helpers.http;

import dev.ensuite.Test;
import dev.ensuite.TestGroup;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.IsolationContract;
import java.util.List;

/** A peer's state is its routes. Each says its own word, and then those of the one before it. */
class ContractTest extends IsolationContract {
  HttpMock peer;

  @Override
  protected Client connect(TestScope t) {
    MockServer server = peer.server(t);
    return new Client() {
      @Override
      public void add(String item) throws Exception {
        server.route(
            "GET",
            "/",
            Reply.text(200, item.equals("set-up") ? item : item + " " + String.join(" ", items())));
      }

      @Override
      public List<String> items() throws Exception {
        return List.of(HttpTarget.of(server.url()).get("/").text().split(" "));
      }
    };
  }

  @Override
  @Test(
      skip =
          "A serial scope has its parent's URL, and a stray request fails the test that gets it.")
  public void connectionsEndWithTheirScope(TestGroup t) {}

  @Override
  @Test(skip = "No client can change a peer's routes, so there is no late write to undo.")
  public void aLateWriteIsUndone(TestScope t) {}

  @Override
  @Test(skip = "As for aLateWriteIsUndone.")
  public void aLateWriteIsUndoneAgain(TestScope t) {}
}
