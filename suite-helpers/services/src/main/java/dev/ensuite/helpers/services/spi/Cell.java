package dev.ensuite.helpers.services.spi;

import dev.ensuite.TestScope;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * One copy of a state that is an immutable value, for a server that runs in this JVM. The server
 * has one port for all cells. Each scope gets a {@link Gate} to it, by which the server knows whose
 * client it is talking to. Safe on any thread.
 *
 * @param <S> the state
 */
public final class Cell<S> {
  // By the server's port and the gate's own end of a connection.
  private static final Map<List<Integer>, Cell<?>> CONNECTIONS = new ConcurrentHashMap<>();
  private static final Map<String, Cell<?>> CONTAINERS = new ConcurrentHashMap<>();

  /** What a cell shares with its clients' views of it. It is their lock too. */
  private static final class Holder<S> {
    S state;

    Holder(S state) {
      this.state = state;
    }
  }

  private final class Door extends Gate {
    final Cell<S> view = new Cell<>(holder, serverPort);
    final Set<List<Integer>> connections = ConcurrentHashMap.newKeySet();

    Door() throws IOException {
      super(new InetSocketAddress("127.0.0.1", serverPort));
    }

    @Override
    protected void carry(Socket client, Socket server) throws IOException {
      List<Integer> connection = List.of(serverPort, server.getLocalPort());
      connections.add(connection);
      CONNECTIONS.put(connection, view);
      super.carry(client, server);
    }
  }

  private final Holder<S> holder;
  private final int serverPort;

  // Guarded by holder.
  private final Map<TestScope, Door> doors = new HashMap<>();
  private boolean cutOff;

  /** Creates a cell of the server that listens on this port of 127.0.0.1. */
  public Cell(S state, int serverPort) {
    this(new Holder<>(state), serverPort);
  }

  private Cell(Holder<S> holder, int serverPort) {
    this.holder = holder;
    this.serverPort = serverPort;
  }

  /**
   * Returns the cell for a connection that a server has accepted, once its client has sent
   * something. There is none for a client that has come by no scope's port.
   */
  @SuppressWarnings("unchecked") // a server's port leads only to its own kind of cell
  public static <S> Optional<Cell<S>> ofConnection(int serverPort, int clientPort) {
    return Optional.ofNullable((Cell<S>) CONNECTIONS.get(List.of(serverPort, clientPort)));
  }

  /** Returns the cell that {@linkplain #serve serves} a container, if one does. */
  @SuppressWarnings("unchecked") // the state has been seen to be one
  public static <S> Optional<Cell<S>> ofContainer(DeclaredContainer container, Class<S> type) {
    return Optional.ofNullable(CONTAINERS.get(container.id()))
        .filter(cell -> type.isInstance(cell.get()))
        .map(cell -> (Cell<S>) cell);
  }

  /** Returns the present state. */
  public S get() {
    synchronized (holder) {
      return holder.state;
    }
  }

  /**
   * Replaces the state in one move, and returns the new one. Nothing changes if the function
   * throws.
   *
   * @throws IllegalStateException if this is a connection's cell, and its scope has ended
   */
  public S update(UnaryOperator<S> change) {
    synchronized (holder) {
      if (cutOff) {
        throw new IllegalStateException("The test that this client came from has ended.");
      }
      holder.state = change.apply(holder.state);
      holder.notifyAll();
      return holder.state;
    }
  }

  /** Returns the state as soon as it passes the test, or as it is after the limit. */
  public S await(Predicate<S> test, Duration limit) throws InterruptedException {
    long start = System.nanoTime();
    long nanos = TimeUnit.NANOSECONDS.convert(limit);
    synchronized (holder) {
      for (long left = nanos;
          left > 0 && !test.test(holder.state);
          left = nanos - (System.nanoTime() - start)) {
        TimeUnit.NANOSECONDS.timedWait(holder, left);
      }
      return holder.state;
    }
  }

  /** Returns the port on 127.0.0.1 for {@code t}'s clients. */
  public int port(TestScope t) {
    synchronized (holder) {
      return doors
          .computeIfAbsent(t, any -> Actions.unchecked("Cannot open a port for " + t, Door::new))
          .port();
    }
  }

  /** Makes this the state behind one of a container's ports, until that stops. */
  public void serve(ServedContainer container, int port) {
    TestScope scope = container.scope();
    container.listen(port, port(scope));
    CONTAINERS.put(container.id(), this);
    scope.cleanup(
        () -> {
          CONTAINERS.remove(container.id());
          disconnect(scope);
        });
  }

  Cell<S> another(S state) {
    return new Cell<>(state, serverPort);
  }

  void disconnect(TestScope t) throws IOException {
    Door door;
    synchronized (holder) {
      door = doors.remove(t);
      if (door == null) {
        return;
      }
      door.view.cutOff = true;
    }
    door.close();
    door.connections.forEach(connection -> CONNECTIONS.remove(connection, door.view));
  }
}
