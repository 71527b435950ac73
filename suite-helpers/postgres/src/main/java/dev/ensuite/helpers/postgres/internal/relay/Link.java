package dev.ensuite.helpers.postgres.internal.relay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.postgres.internal.sql.Waits;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One connection through a {@link Relay}, with a thread for each direction. It follows the protocol
 * just far enough to know when the server waits for the client, which is when we may {@link #ask}.
 */
public final class Link {
  /** Is told what the client does, on the link's thread and before the server is. */
  public interface Observer {
    /** A statement's text, or with {@code values} the parameters of one. */
    void hear(String text, boolean values);

    /** The client begins an exchange, with this text if it sends one. The link is held. */
    void begin(String sql);
  }

  /** What the session is doing. */
  public enum Status {
    IDLE,
    IN_TRANSACTION,
    FAILED_TRANSACTION,
    BUSY,
    CLOSED
  }

  private static final int CANCEL_REQUEST = 80877102;
  private static final int TLS_REQUEST = 80877103;
  private static final int GSS_REQUEST = 80877104;
  private static final int MAX_STARTUP_BYTES = 10_000;
  private static final int HEARD_BYTES = 16 * 1024;
  private static final byte[] KNOWN_STATUS = "integer_datetimes\0on\0".getBytes(UTF_8);

  private final Socket client;
  private final Relay relay;
  private final Statements statements = new Statements();
  private volatile Socket server;
  private volatile @Nullable Credentials credentials;

  // The key for cancelling that the client knows, and that of its present session.
  private volatile byte[] clientsKey = {};
  private volatile byte[] key = {};

  // Held while a message of the client is passed on, or to keep the client waiting.
  private final ReentrantLock turn = new ReentrantLock();

  private volatile @Nullable Pipe up;
  private volatile @Nullable Pipe down; // its monitor keeps the messages to the client whole
  private volatile @Nullable Question question;

  private volatile int pid;
  private volatile long loggedInAt = System.nanoTime();
  private volatile boolean closed;

  // Guarded by this. The login is the first exchange that waits for a ReadyForQuery.
  private int awaited = 1;
  private boolean unsynced;
  private boolean lastWasSync;
  private Status atRest = Status.IDLE;

  Link(Relay relay, Socket client, Socket server) {
    this.relay = relay;
    this.client = client;
    this.server = server;
  }

  /** Passes the client's messages on. */
  void run(String database, Observer told) {

    boolean answering = false;
    try {
      Pipe pipe = new Pipe(client, new ToServer());
      String startup = passStartup(pipe);
      up = pipe;
      passAnswersOf(server, new Pipe(server, client.getOutputStream()));
      answering = true;
      boolean observed =
          startup.contains("\0database\0" + database + "\0")
              && !startup.contains("\0replication\0");
      while (true) {
        pass(pipe, pipe.read(), observed ? told : null);
      }
    } catch (IOException ended) {
      closed = true;
      try {
        server.shutdownOutput(); // the server finishes what it has, and hangs up
      } catch (IOException e) {
        close();
      }
    } catch (RuntimeException | Error e) {
      close(); // or the client would wait for ever
      throw e;
    } finally {
      if (!answering) {
        close();
        relay.forget(this);
      }
    }
  }

  /** Leads to whichever session the client has now. */
  private final class ToServer extends OutputStream {
    @Override
    public void write(int one) throws IOException {
      server.getOutputStream().write(one);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      server.getOutputStream().write(bytes, from, length);
    }
  }

  /** Declines encryption, and returns the parameters of the login. */
  private String passStartup(Pipe pipe) throws IOException {
    while (true) {
      int length = pipe.in.readInt();
      if (length < 2 * Integer.BYTES || length > MAX_STARTUP_BYTES) {
        throw new IOException("This is not PostgreSQL's protocol");
      }
      byte[] body = pipe.bytes(length - Integer.BYTES);
      int code = ByteBuffer.wrap(body).getInt();
      if (code != TLS_REQUEST && code != GSS_REQUEST) {
        pipe.out.writeInt(length);
        pipe.out.write(code == CANCEL_REQUEST ? relay.cancelling(body) : body);
        credentials = code == CANCEL_REQUEST ? null : new Credentials(body, relay.passwords);
        return code == CANCEL_REQUEST
            ? ""
            : "\0" + new String(body, Integer.BYTES, body.length - Integer.BYTES, UTF_8);
      }
      client.getOutputStream().write('N');
    }
  }

  private void pass(Pipe pipe, Pipe.Message message, @Nullable Observer told) throws IOException {
    char type = message.type();
    boolean needsAnswer = "QFS".indexOf(type) >= 0;
    boolean extended = "PBDEC".indexOf(type) >= 0;
    turn.lock();
    try {
      if (told != null && (needsAnswer || extended)) {
        tell(told, message);
      }
      synchronized (this) {
        awaited += needsAnswer ? 1 : 0;
        lastWasSync = needsAnswer ? type == 'S' : lastWasSync;
        unsynced = extended || (unsynced && !needsAnswer);
      }
      if (type == 'X') {
        closed = true;
      } else if (type == 'p') {
        requireNonNull(credentials).noteAnswer(message.head());
      }
      statements.noteSent(message);
      pipe.forward(message);
    } finally {
      turn.unlock();
    }
  }

  private void tell(Observer told, Pipe.Message message) {
    char type = message.type();
    String text = "";
    if (type == 'Q' || type == 'P' || type == 'B') {
      text = new String(message.head(), 0, Math.min(message.head().length, HEARD_BYTES), UTF_8);
      text = type == 'P' ? text.substring(text.indexOf('\0') + 1) : text;
      text = type == 'B' || text.indexOf('\0') < 0 ? text : text.substring(0, text.indexOf('\0'));
      told.hear(text, type == 'B');
    }
    if (status() != Status.BUSY) {
      told.begin(type == 'B' ? "EXECUTE" : text);
    }
  }

  private void passAnswersOf(Socket session, Pipe pipe) {
    down = pipe;
    Daemons.start("ensuite-relay down", () -> passAnswers(session, pipe));
  }

  private void passAnswers(Socket session, Pipe pipe) {
    boolean serverHungUp = false;
    try {
      while (true) {
        pipe.in.mark(1);
        serverHungUp = pipe.in.read() < 0;
        // A read that was waiting when we closed its socket still gets what arrives before it
        // wakes. That is the farewell of a session that we have left, and is not for the client.
        if (serverHungUp || session != server) {
          return;
        }
        pipe.in.reset();
        answer(pipe, pipe.read());
      }
    } catch (IOException e) {
      serverHungUp = isIdle(); // otherwise a statement may go on without its client
    } finally {
      if (session == server) { // or it has left that session on purpose
        close();
        if (serverHungUp) {
          relay.forget(this);
        }
      }
    }
  }

  private void answer(Pipe pipe, Pipe.Message message) throws IOException {
    char type = message.type();
    Question ours = question;
    // Notifications and changed settings are the client's, whoever caused them.
    if (ours != null && type != 'A' && type != 'S') {
      ByteBuffer body = ByteBuffer.allocate(message.head().length + message.rest());
      question = type == 'Z' ? null : ours;
      ours.take(type, body.put(message.head()).put(pipe.bytes(message.rest())).flip());
      return;
    }
    synchronized (this) {
      if (type == 'K') {
        clientsKey = message.head();
        key = clientsKey;
        pid = ByteBuffer.wrap(key).getInt();
        loggedInAt = System.nanoTime();
      } else if (type == 'R') {
        requireNonNull(credentials).noteRequest(message.head());
      } else if (type == 'Z') {
        awaited = Math.max(0, awaited - 1);
        atRest = Status.values()["ITE".indexOf(message.head()[0])];
      } else if (type == 'G' && lastWasSync && !unsynced) {
        awaited--; // the server ignores a Sync that comes before the data of a COPY
        unsynced = true;
      }
    }
    statements.noteAnswered(message);
    synchronized (pipe) {
      pipe.forward(message);
    }
  }

  /**
   * Runs the look while the client is in the middle of reading a ParameterStatus, which tells it
   * nothing new. The link is held.
   */
  public void whileClientReadsStatus(Runnable look) {
    Pipe pipe = requireNonNull(down);
    synchronized (pipe) {
      try {
        pipe.out.write('S');
        pipe.out.writeInt(Integer.BYTES + KNOWN_STATUS.length);
        pipe.out.flush();
        look.run();
        pipe.out.write(KNOWN_STATUS);
        pipe.out.flush();
      } catch (IOException e) {
        close();
      }
    }
  }

  public int pid() {
    return pid;
  }

  /** In the terms of {@link System#nanoTime}. */
  public long loggedInAt() {
    return loggedInAt;
  }

  synchronized boolean isIdle() {
    return pid == 0 || (awaited == 0 && !unsynced && (closed || atRest == Status.IDLE));
  }

  public synchronized Status status() {
    if (closed) {
      return Status.CLOSED;
    }
    return awaited > 0 || unsynced ? Status.BUSY : atRest;
  }

  /** Keeps the client waiting until {@link #release}, unless it is sending just now. */
  public boolean tryHold() {
    return turn.tryLock();
  }

  public void release() {
    turn.unlock();
  }

  /**
   * Runs a statement in the client's session and returns its rows. The link is held and at rest.
   */
  public List<List<String>> ask(String sql) throws SQLException {
    return ask(out -> Question.send(out, sql)).rows();
  }

  Question ask(Question.Messages messages) throws SQLException {
    Question asked = new Question();
    question = asked;
    try {
      DataOutputStream out = requireNonNull(up).out;
      messages.write(out);
      Pipe.write(out, 'S', new byte[0]);
      out.flush();
      return asked.await();
    } catch (IOException e) {
      close(); // which the client or the server has begun
      throw new SQLException("The connection has ended.", "08003", e);
    } catch (TimeoutException | InterruptedException e) {
      close();
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new SQLException(Waits.ANSWER.ranOut("The connection has not answered"), e);
    }
  }

  /** Returns whether it could log in again. */
  public boolean canLeave() {
    return Optional.ofNullable(credentials).filter(Credentials::canRepeat).isPresent();
  }

  /**
   * Ends the session, and the client notices nothing. The link is held and at rest, and stays held.
   */
  public void leave() throws SQLException {
    statements.save(this);
    Socket old = server;
    server = new Socket(java.net.Proxy.NO_PROXY);
    cut(old);
  }

  /** Gives the client a new session, after {@link #leave}. */
  public void logInAgain() throws IOException {
    Socket session = server;
    session.connect(relay.server, (int) Waits.ANSWER.duration().toMillis());
    session.setSoTimeout((int) Waits.ANSWER.duration().toMillis());
    Pipe pipe = new Pipe(session, client.getOutputStream());
    key = requireNonNull(credentials).logIn(pipe, requireNonNull(up).out);
    pid = ByteBuffer.wrap(key).getInt();
    session.setSoTimeout(0);
    passAnswersOf(session, pipe);
  }

  /** Follows {@link #logInAgain}, once the session has its settings. */
  public void prepareAgain() throws SQLException {
    statements.prepare(this);
  }

  /** Returns the present session's key, if the client knows it by this one. */
  Optional<byte[]> keyFor(byte[] known) {
    return Arrays.equals(known, clientsKey) ? Optional.of(key) : Optional.empty();
  }

  private static void cut(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // It is closed all the same.
    }
  }

  public void close() {
    closed = true;
    cut(client);
    cut(server);
    Question unanswered = question;
    if (unanswered != null) {
      unanswered.abandon();
    }
  }
}
