package dev.ensuite.helpers.http.internal.message;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The chunks of an open reply, and the clients that wait for them. Safe on any thread. */
public final class Feed {
  /** What is still to be written to one client. Nothing stands for the end. */
  public static final class Client {
    public final BlockingQueue<Optional<byte[]>> chunks = new LinkedBlockingQueue<>();

    void end() {
      chunks.add(Optional.empty());
    }
  }

  // All guarded by this.
  private final List<byte[]> initial = new ArrayList<>();
  private final List<byte[]> queued = new ArrayList<>();
  private final List<Client> clients = new ArrayList<>();
  private boolean closed;

  public synchronized void addInitial(byte[] chunk) {
    initial.add(chunk);
  }

  public synchronized void queue(byte[] chunk) {
    queued.add(chunk);
  }

  public synchronized int send(byte[] chunk) {
    clients.forEach(client -> client.chunks.add(Optional.of(chunk)));
    return clients.size();
  }

  public synchronized void awaitClients(int count, Duration limit) throws InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    while (clients.size() < count) {
      if (deadline - System.nanoTime() <= 0) {
        throw new AssertionError(
            "The stream has "
                + clients.size()
                + " clients after "
                + limit.toMillis()
                + " ms, not "
                + count
                + ".");
      }
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  public synchronized void endConnections() {
    clients.forEach(Client::end);
    clients.clear();
  }

  public synchronized void close() {
    closed = true;
    endConnections();
  }

  public synchronized boolean isClosed() {
    return closed;
  }

  public synchronized Client connect() {
    Client client = new Client();
    Stream.concat(initial.stream(), queued.stream())
        .forEach(chunk -> client.chunks.add(Optional.of(chunk)));
    queued.clear();
    clients.add(client);
    if (closed) {
      endConnections();
    }
    notifyAll();
    return client;
  }

  public synchronized void disconnect(Client client) {
    clients.remove(client);
    client.end();
  }
}
