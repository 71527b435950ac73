package dev.ensuite.helpers.postgres.internal.relay;

import dev.ensuite.helpers.services.spi.Gate;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A port that passes connections on to the server. Whatever logs in through it, as whichever role,
 * ends when it closes.
 */
public final class Relay extends Gate {
  final InetSocketAddress server;
  final Function<String, @Nullable String> passwords;
  private final Lock admission;
  private final String database;
  private final Function<Link, Link.Observer> observers;
  private final Map<Link, Link.Observer> links = new ConcurrentHashMap<>();

  /**
   * Only the connections to {@code database} are observed.
   *
   * @param passwords gives those of the logins that we have made
   * @param admission new connections wait while it is held
   */
  public Relay(
      InetSocketAddress server,
      String database,
      Function<String, @Nullable String> passwords,
      Lock admission,
      Function<Link, Link.Observer> observers)
      throws IOException {
    super(server);
    this.server = server;
    this.passwords = passwords;
    this.admission = admission;
    this.database = database;
    this.observers = observers;
  }

  @Override
  protected void carry(Socket client, Socket server) {
    Link link = new Link(this, client, server);
    Link.Observer observer = observers.apply(link);
    admission.lock();
    try {
      links.put(link, observer);
    } finally {
      admission.unlock();
    }
    link.run(database, observer);
  }

  /** Its session can do no more. */
  void forget(Link link) {
    links.remove(link);
  }

  /** Returns a request to cancel, for the session that its client has now. */
  byte[] cancelling(byte[] request) {
    byte[] known = Arrays.copyOfRange(request, Integer.BYTES, request.length);
    byte[] key =
        links.keySet().stream()
            .flatMap(link -> link.keyFor(known).stream())
            .findAny()
            .orElse(known);
    return ByteBuffer.allocate(request.length).put(request, 0, Integer.BYTES).put(key).array();
  }

  public Stream<Link.Observer> observers() {
    return links.values().stream();
  }

  /** Returns the observer of a session that has logged in, unless that has ended. */
  public Optional<Link.Observer> observerOf(int pid) {
    return links.keySet().stream().filter(link -> link.pid() == pid).findAny().map(links::get);
  }

  /** Returns whether no statement runs and no transaction is open. */
  public boolean isIdle() {
    return links.keySet().stream().allMatch(Link::isIdle);
  }

  /** Returns the pids of the sessions that it cut, which may still be in a statement. */
  public List<Integer> cut() {
    List<Link> cut = List.copyOf(links.keySet());
    cut.forEach(Link::close);
    try {
      close();
    } catch (IOException e) {
      // It is closed all the same.
    }
    cut = Stream.concat(cut.stream(), links.keySet().stream()).distinct().toList();
    return cut.stream().map(Link::pid).filter(pid -> pid != 0).toList();
  }
}
