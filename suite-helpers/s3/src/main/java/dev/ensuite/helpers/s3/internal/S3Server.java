package dev.ensuite.helpers.s3.internal;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.BundledServer;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.Machine;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The one S3 server of a run. */
public final class S3Server {
  private static final Key<S3Server> KEY = Key.named("S3 buckets");
  private static final Key<Running> SERVER = Key.named("S3 server");

  private record Running(Path folder, int port) {}

  private final Path folder;
  private final int port;
  private final Map<Seeds, Store> planted = new ConcurrentHashMap<>();

  private S3Server(Running running) {
    folder = running.folder;
    port = running.port;
  }

  private static Running start(TestScope owner) throws Exception {
    return new Running(
        Machine.of(owner).folder("s3"), BundledServer.start(owner, "S3", S3Server.class, "Http"));
  }

  public static S3Server of(TestScope t) {
    Running running = t.lasting().servers().shared(SERVER, S3Server::start);
    return t.shared(KEY, run -> new S3Server(running));
  }

  /** A folder is read once in a run. */
  public Cell<Store> newCell(Seeds seeds) {
    return new Cell<>(planted.computeIfAbsent(seeds, this::plant), port);
  }

  private Store plant(Seeds seeds) {
    Cell<Store> cell = new Cell<>(Store.empty(folder), port);
    return Actions.unchecked(
        "Cannot fill the buckets",
        () -> {
          seeds.plant(cell);
          return cell.get().kept();
        });
  }
}
