package dev.ensuite.helpers.postgres.internal.relay;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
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
  private static final int TIMEOUT_SECONDS = 10;

  // The unnamed statement and portal are the client's, which may still need them.
  private static final String NAME = "ensuite\0";

  private final List<List<String>> rows = new ArrayList<>();
  private final CompletableFuture<List<List<String>>> answer = new CompletableFuture<>();
  private @Nullable SQLException error;

  static void send(DataOutputStream out, String sql) throws IOException {
    write(out, 'C', "S" + NAME); // a failure may have left it
    write(out, 'P', NAME + sql + "\0\0\0");
    write(out, 'B', NAME + NAME + "\0\0\0\0\0\0");
    write(out, 'E', NAME + "\0\0\0\0");
    write(out, 'C', "P" + NAME);
    write(out, 'C', "S" + NAME);
    write(out, 'S', "");
    out.flush();
  }

  private static void write(DataOutputStream out, char type, String body) throws IOException {
    byte[] bytes = body.getBytes(UTF_8);
    out.write(type);
    out.writeInt(Integer.BYTES + bytes.length);
    out.write(bytes);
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
    } else if (type == 'E') {
      Map<Character, String> fields = new HashMap<>();
      for (String field : UTF_8.decode(body).toString().split("\0", -1)) {
        if (!field.isEmpty()) {
          fields.put(field.charAt(0), field.substring(1));
        }
      }
      error = new SQLException(fields.get('M'), fields.get('C'));
    } else if (type == 'Z' && error == null) {
      answer.complete(rows);
    } else if (type == 'Z') {
      answer.completeExceptionally(error);
    }
  }

  void abandon() {
    answer.completeExceptionally(new SQLException("The connection has ended.", "08003"));
  }

  /** A null value is an empty string. */
  List<List<String>> await() throws SQLException, IOException {
    try {
      return answer.get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof SQLException cause ? cause : new SQLException(e);
    } catch (TimeoutException e) {
      throw new IOException("no answer in " + TIMEOUT_SECONDS + " s", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }
}
