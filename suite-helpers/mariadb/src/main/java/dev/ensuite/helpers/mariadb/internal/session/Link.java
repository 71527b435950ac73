package dev.ensuite.helpers.mariadb.internal.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One connection through a {@link Relay}, with a thread for each direction. It follows the protocol
 * just far enough to hear the client's statements, and to {@link #ask} between them.
 */
public final class Link {
  /** Is told what the client does, on the link's thread and before the server is. */
  interface Observer {
    /** The start of a statement's bytes, one in each char. The link is held. */
    void hear(String sql);

    /** The connection is encrypted or compressed, so nothing of it will be heard. */
    void loseSight();
  }

  private static final int PROTOCOL = 10;
  private static final int QUIT = 1;
  private static final int USE = 2;
  private static final int QUERY = 3;
  private static final int PREPARE = 22;
  private static final int EXECUTE = 23;
  private static final Set<Integer> UNANSWERED = Set.of(24, 25);
  private static final int ASKS_FOR_FILE = 0xFB;

  // Capabilities: TLS, two kinds of compression, and attributes before a query's text.
  private static final int UNREADABLE = 1 << 11 | 1 << 5 | 1 << 26;
  private static final int ATTRIBUTES = 1 << 27;

  // A command's type, and the counts of its attributes.
  private static final Pattern BEFORE_TEXT = Pattern.compile("^.[\\x00-\\x08]*");

  private final Socket client;
  private final Socket server;
  private final Packets up;
  private final Packets down;

  // Held while a packet of the client is passed on, or to keep the client waiting.
  private final ReentrantLock turn = new ReentrantLock();

  private volatile @Nullable Question question;
  private volatile String id = "";
  private volatile int capabilities;
  private volatile boolean loggedIn;
  private volatile boolean awaited = true;
  private volatile boolean sendsMore;
  private volatile boolean closed;
  private volatile boolean quit;

  Link(Socket client, Socket server) throws IOException {
    this.client = client;
    this.server = server;
    this.up = new Packets(client, server);
    this.down = new Packets(server, client);
  }

  /** The server's id for the session, or empty before its greeting. */
  public String id() {
    return id;
  }

  void passAnswers() throws IOException {
    Packets.Packet greeting = down.read();
    if (greeting.first() == PROTOCOL) {
      ByteBuffer body = ByteBuffer.wrap(greeting.head()).order(ByteOrder.LITTLE_ENDIAN);
      int versionEnd = new String(greeting.head(), ISO_8859_1).indexOf('\0');
      capabilities =
          (body.getShort(versionEnd + 14) & 0xFFFF) | body.getShort(versionEnd + 19) << 16;
      id = Integer.toUnsignedString(body.getInt(versionEnd + 1));
    }
    down.write(greeting);
    down.await();
    if ((capabilities & UNREADABLE) != 0) {
      down.drain();
      return;
    }
    while (true) {
      Packets.Packet packet = down.read();
      Question ours = question;
      if (ours == null || !ours.take(down, packet)) {
        sendsMore |= awaited && loggedIn && packet.first() == ASKS_FOR_FILE;
        awaited = false;
        down.write(packet);
      } else if (ours.isAnswered()) {
        question = null;
        ours.finish();
      }
    }
  }

  void passCommands(Observer observer) throws IOException {
    Packets.Packet login = up.read();
    capabilities &=
        login.length() < Integer.BYTES
            ? 0
            : ByteBuffer.wrap(login.head()).order(ByteOrder.LITTLE_ENDIAN).getInt();
    up.write(login);
    if ((capabilities & UNREADABLE) != 0) {
      observer.loseSight();
      up.drain();
      return;
    }
    while (true) {
      Packets.Packet packet = up.read();
      turn.lock();
      try {
        pass(packet, observer);
      } finally {
        turn.unlock();
      }
    }
  }

  private void pass(Packets.Packet packet, Observer observer) throws IOException {
    boolean command = packet.sequence() == 0 && !sendsMore;
    int type = command ? packet.first() : -1;
    loggedIn |= command;
    quit = type == QUIT && !awaited;
    closed |= type == QUIT;
    if (type == QUERY || type == PREPARE || type == USE || type == EXECUTE) {
      String text = BEFORE_TEXT.matcher(new String(packet.head(), ISO_8859_1)).replaceFirst("");
      observer.hear(type == EXECUTE ? "" : type == USE ? "USE " + text : text);
    }
    // A long command goes on until a shorter packet, and a file until an empty one.
    boolean inFile = sendsMore && !awaited && packet.length() > 0;
    sendsMore = inFile || packet.length() == Packets.LONGEST;
    awaited = !inFile && !UNANSWERED.contains(type);
    up.write(packet);
  }

  /** Whether the server has nothing left to do for it, once it is closed. */
  boolean isDone() {
    return quit;
  }

  public boolean isClosed() {
    return closed;
  }

  /**
   * Keeps the client waiting until {@link #release}, if the server has begun to answer all of it.
   */
  boolean tryHold() {
    if (!turn.tryLock()) {
      return false;
    } else if (loggedIn && !awaited && !sendsMore) {
      return true;
    }
    turn.unlock();
    return false;
  }

  void release() {
    turn.unlock();
  }

  /** Runs a statement, whose chars are bytes, in the client's session. The link is held. */
  List<List<String>> ask(String sql) throws SQLException {
    Question asked = new Question();
    question = asked;
    try {
      if (closed) {
        throw new SocketException();
      }
      for (String statement : asked.statements(sql)) {
        byte[] body =
            ((char) QUERY + ((capabilities & ATTRIBUTES) == 0 ? "" : "\0\1") + statement)
                .getBytes(ISO_8859_1);
        up.write(new Packets.Packet(body.length, 0, body));
      }
      up.out.flush();
      return asked.await();
    } catch (IOException e) {
      close();
      throw new SQLException("The connection has ended.", "08003", e);
    } catch (TimeoutException | InterruptedException e) {
      close();
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new SQLException(e.getMessage(), "08S01", e);
    }
  }

  /** The server finishes what it has been sent, and hangs up. */
  void endCommands() {
    closed = true;
    try {
      server.shutdownOutput();
    } catch (IOException e) {
      close();
    }
  }

  public void close() {
    closed = true;
    for (Socket socket : List.of(client, server)) {
      try {
        socket.close();
      } catch (IOException e) {
        // It is closed all the same.
      }
    }
    Question unanswered = question;
    if (unanswered != null) {
      unanswered.finish();
    }
  }
}
