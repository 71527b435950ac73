package dev.ensuite.helpers.postgres.internal.relay;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * A port that passes connections on to the server. Whatever logs in through it, as whichever role,
 * ends when it closes.
 */
public final class Relay {
  private static final int REMEMBERED_PORTS = 2000;
  private static final int BIND_ATTEMPTS = 20;

  // A leaked pool keeps calling its old port, which must not become another scope's.
  private static final Set<Integer> RECENT_PORTS = new LinkedHashSet<>();

  private final ServerSocket listener = listen();
  private final Set<Link> links = ConcurrentHashMap.newKeySet();

  /** Only the connections to {@code database} are observed. */
  public Relay(InetSocketAddress server, String database, Function<Link, Link.Observer> observers)
      throws IOException {
    Daemons.start(
        "ensuite-relay " + listener.getLocalPort(),
        () -> {
          try {
            while (true) {
              Link link = admit(listener.accept());
              Daemons.start(
                  "ensuite-relay up",
                  () ->
                      link.run(server, database, observers.apply(link), () -> links.remove(link)));
            }
          } catch (IOException e) {
            stopListening(); // if it has not ended, clients are refused and not left waiting
          }
        });
  }

  private static ServerSocket listen() throws IOException {
    for (int attempt = 1; ; attempt++) {
      ServerSocket socket = new ServerSocket(0, 512, InetAddress.getByName("127.0.0.1"));
      synchronized (RECENT_PORTS) {
        if (RECENT_PORTS.add(socket.getLocalPort()) || attempt == BIND_ATTEMPTS) {
          if (RECENT_PORTS.size() > REMEMBERED_PORTS) {
            RECENT_PORTS.remove(RECENT_PORTS.iterator().next());
          }
          return socket;
        }
      }
      socket.close();
    }
  }

  private synchronized Link admit(Socket client) {
    Link link = new Link(client);
    links.add(link);
    if (listener.isClosed()) {
      link.close();
    }
    return link;
  }

  private void stopListening() {
    try {
      listener.close();
    } catch (IOException e) {
      // It is closed all the same.
    }
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** Returns the observer of a session that has logged in, unless that has ended. */
  public Optional<Link.Observer> observerOf(int pid) {
    return links.stream().filter(link -> link.pid() == pid).findAny().map(Link::observer);
  }

  /** Returns whether no statement runs and no transaction is open. */
  public boolean isIdle() {
    return links.stream().allMatch(Link::isIdle);
  }

  /** Returns the pids of the sessions that it cut, which may still be in a statement. */
  public synchronized List<Integer> close() {
    stopListening();
    List<Link> cut = List.copyOf(links);
    cut.forEach(Link::close);
    return cut.stream().map(Link::pid).filter(pid -> pid != 0).toList();
  }
}
