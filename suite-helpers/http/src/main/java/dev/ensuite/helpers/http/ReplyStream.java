package dev.ensuite.helpers.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.http.internal.message.Answer;
import dev.ensuite.helpers.http.internal.message.Feed;
import dev.ensuite.helpers.http.internal.message.Text;
import java.time.Duration;

/**
 * A reply that stays open while the test feeds it. Give it to a route; each request then becomes a
 * client, until its scope ends. Safe on any thread. Make one for each test that uses it.
 *
 * @param <M> a message: a chunk of text, or a server-sent event
 */
public final class ReplyStream<M> implements Responder, AutoCloseable {
  private final String contentType;

  private final Feed feed = new Feed();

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
  public ReplyStream<M> initial(M message) {
    feed.addInitial(encode(message));
    return this;
  }

  /** Keeps a message for the next client that connects, and returns this stream. */
  public ReplyStream<M> queue(M message) {
    feed.queue(encode(message));
    return this;
  }

  /** Sends a message to the clients connected now, without blocking, and returns their number. */
  public int send(M message) {
    return feed.send(encode(message));
  }

  /**
   * Blocks until this many clients are connected. One that has left counts until a write to it
   * fails.
   *
   * @throws AssertionError after the limit
   */
  public void awaitClients(int count, Duration limit) throws InterruptedException {
    feed.awaitClients(count, limit);
  }

  /** Ends each client's response properly, after what was sent. They may connect again. */
  public void endConnections() {
    feed.endConnections();
  }

  /** Ends the connections for good. Later clients get 204, which tells an EventSource to stop. */
  @Override
  public void close() {
    feed.close();
  }

  /** Returns the reply that connects a client. A responder of your own may return it too. */
  @Override
  public Reply respond(RecordedRequest request) {
    return feed.isClosed() ? Reply.status(204) : new Reply(Answer.streaming(feed, contentType));
  }

  private byte[] encode(M message) {
    if (feed.isClosed()) {
      throw new IllegalStateException("The stream has been closed for good.");
    }
    return message.toString().getBytes(UTF_8);
  }
}
