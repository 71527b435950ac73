package dev.ensuite.helpers.services.spi;

import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.Daemons;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * A helper on the public API alone, whose server keeps the lines that it is sent. It can be made to
 * leak.
 */
final class LineServer implements BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  enum Leak {
    NONE,
    NEVER_RESTORES,
    KEEPS_CONNECTIONS,
    MISSES_LATE_WRITES,
    SHARES_ONE_COPY
  }

  static final class Copy {
    final List<String> lines = new CopyOnWriteArrayList<>();
    final Map<TestScope, Gate> gates = new ConcurrentHashMap<>();
    final ServerSocket door = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

    Copy() throws IOException {
      Daemons.start(
          "line server",
          () -> {
            try {
              while (true) {
                Socket client = door.accept();
                Daemons.start("line client", () -> serve(client));
              }
            } catch (IOException closed) {
              // The pool has ended.
            }
          });
    }

    private void serve(Socket client) {
      try (client) {
        DataInputStream in = new DataInputStream(client.getInputStream());
        while (true) {
          String line = in.readUTF();
          if (!line.isEmpty()) {
            lines.add(line);
          }
          new DataOutputStream(client.getOutputStream()).writeUTF(String.join(" ", lines));
        }
      } catch (IOException gone) {
        // The gate has cut it.
      }
    }
  }

  private final Isolator<Copy, List<String>> isolator = new Isolator<>("the lines");
  private final Leak leak;

  LineServer(Leak leak) {
    this.leak = leak;
  }

  int port(TestScope t) {
    Copy copy = isolator.copy(t);
    return copy.gates
        .computeIfAbsent(
            t,
            scope ->
                Actions.unchecked(
                    "No port",
                    () -> new Gate((InetSocketAddress) copy.door.getLocalSocketAddress())))
        .port();
  }

  private final class Pool extends CopyPool<Copy, List<String>> {
    private Copy first;

    Pool(TestScope owner) {
      super(owner);
    }

    @Override
    protected synchronized Copy create() throws IOException {
      first = first != null && leak == Leak.SHARES_ONE_COPY ? first : new Copy();
      return first;
    }

    @Override
    protected void reset(Copy copy) {
      restore(copy, List.of());
    }

    @Override
    protected void destroy(Copy copy) throws IOException {
      copy.door.close();
      for (Gate gate : copy.gates.values()) {
        gate.close();
      }
    }

    @Override
    public List<String> snapshot(Copy copy, TestScope owner) {
      return List.copyOf(copy.lines);
    }

    @Override
    public void restore(Copy copy, List<String> state) {
      if (leak != Leak.NEVER_RESTORES) {
        copy.lines.clear();
        copy.lines.addAll(state);
      }
    }

    @Override
    public Optional<String> changes(Copy copy, List<String> since) {
      return Optional.of("a line")
          .filter(any -> leak != Leak.MISSES_LATE_WRITES && !copy.lines.equals(since));
    }

    @Override
    public void disconnect(Copy copy, TestScope t) throws IOException {
      Gate gate = leak == Leak.KEEPS_CONNECTIONS ? null : copy.gates.remove(t);
      if (gate != null) {
        gate.close();
      }
    }
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    return isolator.open(ctx, t, new Pool(t));
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolator.enter(ctx, t);
  }
}
