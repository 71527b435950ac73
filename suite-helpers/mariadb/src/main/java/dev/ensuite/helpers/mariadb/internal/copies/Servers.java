package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.mariadb.internal.server.Options;
import dev.ensuite.helpers.mariadb.internal.server.Server;
import dev.ensuite.helpers.mariadb.internal.session.Vocabulary;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Machine;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Where the copies with one set of settings are: all on a running server, or each on a private one.
 * A start costs more than a small database does, so a helper that is at rest gives up its servers.
 */
final class Servers {
  private final TestScope run;
  private final Map<String, String> settings;
  private final @Nullable Server running;
  private final Queue<Server> empty = new ConcurrentLinkedQueue<>();
  private final List<DatabasePool> pools = new CopyOnWriteArrayList<>();
  private @Nullable Path folder;

  Servers(TestScope run, Map<String, String> settings, @Nullable Server running) {
    this.run = run;
    this.settings = settings;
    this.running = running;
  }

  /** Returns the place for saved rows. */
  private synchronized Path folder() {
    if (folder == null) {
      folder =
          Actions.unchecked(
              "Cannot make a folder for saved rows", () -> Machine.of(run).folder("rows"));
    }
    return folder;
  }

  void add(DatabasePool pool, TestScope owner) {
    pools.add(pool);
    owner.cleanup(() -> pools.remove(pool));
  }

  Database create(Options options, Vocabulary vocabulary) throws Exception {
    return new Database(running == null ? take() : running, options, vocabulary, this::folder);
  }

  private Server take() throws Exception {
    for (Iterator<DatabasePool> each = pools.iterator(); each.hasNext() && empty.isEmpty(); ) {
      each.next().spare().ifPresent(this::giveBack);
    }
    Server server = empty.poll();
    return server == null
        ? Actions.reported(run, "server", "MariaDB", () -> Server.start(run, settings))
        : server;
  }

  /**
   * Takes a copy that is not needed. That of a running server goes with all that the run made
   * there.
   */
  void giveBack(Database database) {
    try {
      if (running == null) {
        database.vacate();
        empty.add(database.server);
      } else {
        database.close();
      }
    } catch (Exception e) {
      Actions.after(e, () -> discard(database));
      run.log("A server cannot be emptied, so another is started.", e);
    }
  }

  /** Whether they serve the next run too, which the scope does not. */
  boolean outlast(TestScope scope) {
    return run == run.lasting().servers() && scope != run;
  }

  void discard(Database database) throws Exception {
    Actions.all(List.of(database::close, database.server::stop));
  }
}
