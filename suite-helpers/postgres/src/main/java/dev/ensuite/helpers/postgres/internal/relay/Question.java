package dev.ensuite.helpers.postgres.internal.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.postgres.internal.sql.Waits;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A statement of ours on a user's connection, and the answer, which the user never sees. */
final class Question {
  /** Writes the messages that come before the Sync. */
  @FunctionalInterface
  interface Messages {
    void write(DataOutputStream out) throws IOException;
  }

  // The unnamed statement and portal are the client's, which may still need them.
  private static final String NAME = "ensuite\0";

  private final List<List<String>> rows = new ArrayList<>();
  private String columns = "";
  private final CompletableFuture<Question> answer = new CompletableFuture<>();
  private @Nullable SQLException error;

  static void send(DataOutputStream out, String sql) throws IOException {
    write(out, 'C', "S" + NAME); // a failure may have left it
    write(out, 'P', NAME + sql + "\0\0\0");
    write(out, 'B', NAME + NAME + "\0\0\0\0\0\0");
    write(out, 'E', NAME + "\0\0\0\0");
    write(out, 'C', "P" + NAME);
    write(out, 'C', "S" + NAME);
  }

  private static void write(DataOutputStream out, char type, String body) throws IOException {
    Pipe.write(out, type, body.getBytes(UTF_8));
  }

  /** Takes a whole message of the server. */
  void take(char type, ByteBuffer body) {
    if (type == 'D') {
      List<String> row = new ArrayList<>();
      for (int left = body.getShort(); left > 0; left--) {
        byte[] value = new byte[Math.max(0, body.getInt())];
        body.get(value);
        row.add(new String(value, UTF_8));
      }
      rows.add(row);
    } else if (type == 'T') {
      columns = StandardCharsets.ISO_8859_1.decode(body).toString();
    } else if (type == 'E') {
      Map<Character, String> fields = new HashMap<>();
      for (String field : UTF_8.decode(body).toString().split("\0", -1)) {
        if (!field.isEmpty()) {
          fields.put(field.charAt(0), field.substring(1));
        }
      }
      error = new SQLException(fields.get('M'), fields.get('C'));
    } else if (type == 'Z' && error == null) {
      answer.complete(this);
    } else if (type == 'Z') {
      answer.completeExceptionally(error);
    }
  }

  void abandon() {
    answer.completeExceptionally(new SQLException("The connection has ended.", "08003"));
  }

  /** A null value is an empty string. */
  List<List<String>> rows() {
    return rows;
  }

  /** The description of the result, as the server has sent it. */
  String columns() {
    return columns;
  }

  Question await() throws SQLException, TimeoutException, InterruptedException {
    try {
      return answer.get(Waits.ANSWER.duration().toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof SQLException cause ? cause : new SQLException(e);
    }
  }
}
