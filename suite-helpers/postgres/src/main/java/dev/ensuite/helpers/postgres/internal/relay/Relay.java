package dev.ensuite.helpers.postgres.internal.relay;

import dev.ensuite.helpers.services.spi.Gate;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A port that passes connections on to the server. Whatever logs in through it, as whichever role,
 * ends when it closes.
 */
public final class Relay extends Gate {
  private final String database;
  private final Function<Link, Link.Observer> observers;
  private final Set<Link> links = ConcurrentHashMap.newKeySet();

  /** Only the connections to {@code database} are observed. */
  public Relay(InetSocketAddress server, String database, Function<Link, Link.Observer> observers)
      throws IOException {
    super(server);
    this.database = database;
    this.observers = observers;
  }

  @Override
  protected void carry(Socket client, Socket server) {
    Link link = new Link(client, server);
    links.add(link);
    link.run(database, observers.apply(link), () -> links.remove(link));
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
  public List<Integer> cut() {
    List<Link> cut = List.copyOf(links);
    cut.forEach(Link::close);
    try {
      close();
    } catch (IOException e) {
      // It is closed all the same.
    }
    cut = Stream.concat(cut.stream(), links.stream()).distinct().toList();
    return cut.stream().map(Link::pid).filter(pid -> pid != 0).toList();
  }
}
