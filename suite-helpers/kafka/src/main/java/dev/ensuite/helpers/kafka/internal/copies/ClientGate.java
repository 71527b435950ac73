package dev.ensuite.helpers.kafka.internal.copies;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.kafka.internal.model.Request;
import dev.ensuite.helpers.services.spi.Gate;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A scope's port. Wherever the broker names itself it names this port instead, so that every
 * connection of a client comes through here.
 */
final class ClientGate extends Gate {
  // JoinGroup, Heartbeat, SyncGroup, InitProducerId and ConsumerGroupHeartbeat.
  private static final Set<Short> NAMING =
      Set.of((short) 11, (short) 12, (short) 14, (short) 22, (short) 68);
  private static final int MAX_FRAME = 128 << 20;

  private static final short FETCH = 1;
  private static final short CREATE_TOPICS = 19;

  /** The last two requests to fetch on one connection, of which the first may be empty. */
  record Fetches(String clientId, String earlier, String latest) {}

  private final String advertised;
  private final UnaryOperator<String> shrink;
  private final Map<InputStream, Fetches> fetches = new ConcurrentHashMap<>();

  /** The latest request of each connection in which a client says who it is. */
  private final Map<InputStream, String> introductions = new ConcurrentHashMap<>();

  /**
   * {@code advertisedHost} is random, and as long as our own address. {@code shrink} edits each
   * request to create topics.
   */
  ClientGate(int brokerPort, String advertisedHost, UnaryOperator<String> shrink)
      throws IOException {
    super(new InetSocketAddress(BrokerJvm.HOST, brokerPort));
    this.shrink = shrink;
    this.advertised = onTheWire(advertisedHost, Request.ADVERTISED_PORT);
  }

  /** Every response that has a host has its port next. */
  private static String onTheWire(String host, int port) {
    return host + new String(ByteBuffer.allocate(Integer.BYTES).putInt(port).array(), ISO_8859_1);
  }

  boolean hasMembers() {
    return !introductions.isEmpty();
  }

  /** Whether a client of this port has this member id or transactional id. */
  boolean knows(String id) {
    String bytes = new String(id.getBytes(UTF_8), ISO_8859_1);
    // The length comes first, so that no id is taken for a part of another. A compact one is 1
    // more.
    return introductions.values().stream()
        .anyMatch(
            request ->
                bytes.length() > 126
                    ? request.contains(bytes)
                    : request.contains((char) (bytes.length() + 1) + bytes)
                        || request.contains((char) bytes.length() + bytes));
  }

  @Override
  protected void toServer(InputStream client, OutputStream server) throws IOException {
    try {
      for (byte[] frame = frame(client); frame.length > 0; frame = frame(client)) {
        server.write(pass(client, frame));
      }
    } finally {
      fetches.remove(client);
    }
  }

  private byte[] pass(InputStream client, byte[] frame) {
    ByteBuffer header = ByteBuffer.wrap(frame);
    short kind = header.getShort(Integer.BYTES);
    if (NAMING.contains(kind)) {
      introductions.put(client, new String(frame, ISO_8859_1));
    } else if (kind == FETCH) {
      Fetches last = fetches.get(client);
      String clientId = new String(frame, 14, Math.max(0, header.getShort(12)), UTF_8);
      fetches.put(
          client,
          new Fetches(clientId, last == null ? "" : last.latest, new String(frame, ISO_8859_1)));
    } else if (kind == CREATE_TOPICS) {
      return shrink.apply(new String(frame, ISO_8859_1)).getBytes(ISO_8859_1);
    }
    return frame;
  }

  Stream<Fetches> fetchesOf(String clientId) {
    return fetches.values().stream().filter(each -> each.clientId.equals(clientId));
  }

  @Override
  protected void toClient(InputStream server, OutputStream client) throws IOException {
    String own = onTheWire(BrokerJvm.HOST, port());
    for (byte[] frame = frame(server); frame.length > 0; frame = frame(server)) {
      client.write(new String(frame, ISO_8859_1).replace(advertised, own).getBytes(ISO_8859_1));
    }
  }

  /** Returns the next message with its length, or nothing at the end. */
  private static byte[] frame(InputStream in) throws IOException {
    byte[] head = in.readNBytes(Integer.BYTES);
    if (head.length < Integer.BYTES) {
      return new byte[0];
    }
    int length = ByteBuffer.wrap(head).getInt();
    if (length < Short.BYTES || length > MAX_FRAME) {
      throw new IOException("This is not Kafka's protocol without TLS.");
    }
    byte[] frame = Arrays.copyOf(head, Integer.BYTES + length);
    new DataInputStream(in).readFully(frame, Integer.BYTES, length);
    return frame;
  }
}
