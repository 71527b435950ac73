package dev.ensuite.helpers.mariadb.internal.session;

import dev.ensuite.helpers.services.spi.Gate;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A port that passes connections on to the server, whoever logs in, and follows their sessions. */
public final class Relay extends Gate {
  private static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          task -> {
            Thread thread = new Thread(null, task, "ensuite-relay down", 0, false);
            thread.setDaemon(true);
            return thread;
          });

  private final Watches watches;
  private final @Nullable Object owner;
  private final Set<Session> sessions = ConcurrentHashMap.newKeySet();

  /** With no {@code owner}, each session gets its own once it has logged in. */
  public Relay(InetSocketAddress server, Watches watches, @Nullable Object owner)
      throws IOException {
    super(server);
    this.watches = watches;
    this.owner = owner;
  }

  @Override
  protected void carry(Socket client, Socket server) throws IOException {
    Link link = new Link(client, server);
    Session session = new Session(link, watches, owner);
    sessions.add(session);
    THREADS.execute(() -> answer(session));
    try {
      link.passCommands(session);
    } catch (IOException ended) {
      // The client has gone.
    } finally {
      link.endCommands();
    }
  }

  private void answer(Session session) {
    try {
      session.link.passAnswers();
    } catch (IOException ended) {
      // One side has gone.
    } finally {
      session.link.close();
      if (owner == null || session.link.isDone()) {
        sessions.remove(session);
      }
    }
  }

  /** With an owner, those too that may still be at work though their clients have gone. */
  public Set<Session> sessions() {
    return sessions;
  }
}
