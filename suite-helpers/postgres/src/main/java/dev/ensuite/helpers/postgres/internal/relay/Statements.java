package dev.ensuite.helpers.postgres.internal.relay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The statements that a client has prepared under names, and expects its session to have. */
final class Statements {
  private final Map<String, byte[]> parsed = new ConcurrentHashMap<>();

  /** The columns that each gave in the former session, if it still worked there. */
  private final Map<String, String> columns = new HashMap<>();

  private static String text(byte[] body, int from) {
    int end = from;
    while (end < body.length && body[end] != 0) {
      end++;
    }
    return new String(body, from, end - from, ISO_8859_1);
  }

  void noteSent(Pipe.Message message) {
    byte[] body = message.head();
    if (message.type() == 'P' && body[0] != 0 && message.rest() == 0) {
      parsed.put(text(body, 0), body);
    } else if (message.type() == 'C' && body[0] == 'S') {
      parsed.remove(text(body, 1));
    }
  }

  void noteAnswered(Pipe.Message message) {
    if (message.type() == 'C'
        && message.head()[0] == 'D'
        && text(message.head(), 0).endsWith(" ALL")) {
      parsed.clear(); // DISCARD or DEALLOCATE
    }
  }

  private static byte[] statement(String name) {
    return ("S" + name + "\0").getBytes(ISO_8859_1);
  }

  /** Returns null if the server refuses. */
  private static @Nullable String describe(Link link, String name, byte @Nullable [] parse)
      throws SQLException {
    try {
      return link.ask(
              out -> {
                if (parse != null) {
                  Pipe.write(out, 'P', parse);
                }
                Pipe.write(out, 'D', statement(name));
              })
          .columns();
    } catch (SQLException e) {
      if (link.status() == Link.Status.CLOSED) {
        throw e;
      }
      return null;
    }
  }

  void save(Link link) throws SQLException {
    columns.clear();
    for (String name : parsed.keySet()) {
      String described = describe(link, name, null);
      if (described != null) {
        columns.put(name, described);
      }
    }
  }

  /** A client would misread other columns. If its statement is gone, it prepares it again. */
  void prepare(Link link) throws SQLException {
    for (Map.Entry<String, byte[]> each : Map.copyOf(parsed).entrySet()) {
      String now = describe(link, each.getKey(), each.getValue());
      if (now == null || !now.equals(columns.getOrDefault(each.getKey(), now))) {
        parsed.remove(each.getKey());
        link.ask(out -> Pipe.write(out, 'C', statement(each.getKey())));
      }
    }
  }
}
