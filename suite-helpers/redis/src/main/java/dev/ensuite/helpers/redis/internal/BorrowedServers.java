package dev.ensuite.helpers.redis.internal;

import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Patience;
import dev.ensuite.helpers.services.spi.Progress;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The running servers that the user has named. Each is one copy, so scopes may have to take turns.
 */
record BorrowedServers(List<URI> urls) implements InstanceCopies {

  static BorrowedServers of(String setting) {
    List<URI> urls = new ArrayList<>();
    for (String url : setting.strip().split("\\s*,\\s*", -1)) {
      if (!url.matches(
          "redis://([\\w.~%:!$&'()*+;=-]*@)?([a-zA-Z0-9.-]+|\\[[\\p{XDigit}:]+])(:\\d{1,5})?(/0?)?")) {
        throw new IllegalArgumentException(
            "The setting "
                + BorrowedServer.SETTING
                + " accepts redis://user:password@host:port, without TLS or a database's number, or"
                + " several with commas between. User, password and port are optional.");
      }
      urls.add(URI.create(url));
    }
    return new BorrowedServers(urls);
  }

  @Override
  public Instance acquire(@Nullable State state) throws IOException, InterruptedException {
    Instance instance = Instance.of(awaitFree());
    try {
      instance.restore(state == null ? State.EMPTY : state);
      return instance;
    } catch (IOException | RuntimeException e) {
      Actions.after(e, instance::stop);
      throw e;
    }
  }

  private BorrowedServer awaitFree() throws IOException, InterruptedException {
    Patience.Limit limit = Waits.TURN.start();
    try (Progress progress = new Progress("waiting for a free Redis server")) {
      progress.at(() -> BorrowedServer.SETTING + " names " + urls.size() + ", all in use");
      while (!limit.isOver()) {
        for (URI url : urls) {
          Optional<BorrowedServer> server = BorrowedServer.claim(url);
          if (server.isPresent()) {
            return server.get();
          }
        }
        Thread.sleep(ThreadLocalRandom.current().nextInt(5, 50));
      }
    }
    throw new IOException(
        Waits.TURN.ranOut("No server in " + BorrowedServer.SETTING + " has become free")
            + " A parallel test needs one beside its parent's, and each Spring context keeps"
            + " one. Name more, with commas between.");
  }

  @Override
  public void release(Instance instance, State start) throws Exception {
    Actions.all(List.of(() -> instance.restore(State.EMPTY), instance::stop));
  }
}
