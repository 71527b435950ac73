package dev.ensuite.helpers.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A reply that stays open while the test feeds it. Give it to a route; each request then becomes a
 * client, until its scope ends. Safe on any thread. Make one for each test that uses it.
 *
 * @param <M> a message: a chunk of text, or a server-sent event
 */
public final class ReplyStream<M> implements Responder, AutoCloseable {
  /** What is still to be written to one client. Nothing stands for the end. */
  static final class Client {
    final BlockingQueue<Optional<byte[]>> chunks = new LinkedBlockingQueue<>();

    void end() {
      chunks.add(Optional.empty());
    }
  }

  private final String contentType;

  // All guarded by this.
  private final List<byte[]> initial = new ArrayList<>();
  private final List<byte[]> queued = new ArrayList<>();
  private final List<Client> clients = new ArrayList<>();
  private boolean closed;

  private ReplyStream(String contentType) {
    this.contentType = Text.oneLine("content type", contentType);
  }

  /** A stream of text in UTF-8, with one chunk for each message. */
  public static ReplyStream<String> chunks(String contentType) {
    return new ReplyStream<>(contentType);
  }

  /** A stream of server-sent events. */
  public static ReplyStream<ServerEvent> events() {
    return new ReplyStream<>("text/event-stream");
  }

  /** Adds a message that every later client gets first, and returns this stream. */
  public synchronized ReplyStream<M> initial(M message) {
    initial.add(encode(message));
    return this;
  }

  /** Keeps a message for the next client that connects, and returns this stream. */
  public synchronized ReplyStream<M> queue(M message) {
    queued.add(encode(message));
    return this;
  }

  /** Sends a message to the clients connected now, without blocking, and returns their number. */
  public synchronized int send(M message) {
    byte[] chunk = encode(message);
    clients.forEach(client -> client.chunks.add(Optional.of(chunk)));
    return clients.size();
  }

  /**
   * Blocks until this many clients are connected. One that has left counts until a write to it
   * fails.
   *
   * @throws AssertionError after the limit
   */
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

  /** Ends each client's response properly, after what was sent. They may connect again. */
  public synchronized void endConnections() {
    clients.forEach(Client::end);
    clients.clear();
  }

  /** Ends the connections for good. Later clients get 204, which tells an EventSource to stop. */
  @Override
  public synchronized void close() {
    closed = true;
    endConnections();
  }

  /** Returns the reply that connects a client. A responder of your own may return it too. */
  @Override
  public synchronized Reply respond(RecordedRequest request) {
    return closed ? Reply.status(204) : Reply.streaming(this, contentType);
  }

  synchronized Client connect() {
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

  synchronized void disconnect(Client client) {
    clients.remove(client);
    client.end();
  }

  private byte[] encode(M message) {
    if (closed) {
      throw new IllegalStateException("The stream has been closed for good.");
    }
    return message.toString().getBytes(UTF_8);
  }
}
