package dev.ensuite.helpers.mariadb.internal.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.mariadb.internal.sql.Waits;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * A statement of ours on a user's connection. It goes between two statements that fail with a
 * secret, and so its answer stands out from the client's without our following those.
 */
final class Question {
  private static final int ERROR = 0xFF;
  private static final int END = 0xFE;
  private static final int NULL = 0xFB;

  private final String secret = Machine.password();
  private final List<ByteBuffer> packets = new ArrayList<>();
  private final CountDownLatch answered = new CountDownLatch(1);
  private boolean begun;
  private volatile boolean whole;

  List<String> statements(String sql) {
    String mark = "SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = '" + secret + "'";
    return List.of(mark, sql, mark);
  }

  /** Returns false if the packet is the client's. */
  boolean take(Packets from, Packets.Packet packet) throws IOException {
    boolean mark =
        packet.first() == ERROR && new String(packet.head(), ISO_8859_1).endsWith(secret);
    if (mark && begun) {
      whole = true;
    } else if (mark) {
      begun = true;
    } else if (begun) {
      packets.add(from.whole(packet));
    }
    return begun;
  }

  boolean isAnswered() {
    return whole;
  }

  void finish() {
    answered.countDown();
  }

  /** A value is its bytes, one in each char, or null. */
  List<List<String>> await() throws SQLException, InterruptedException, TimeoutException {
    if (!answered.await(Waits.ANSWER.duration().toMillis(), TimeUnit.MILLISECONDS)) {
      throw new TimeoutException(Waits.ANSWER.ranOut("The connection has not answered"));
    } else if (!whole) {
      throw new SQLException("The connection has ended.", "08003");
    }
    List<List<String>> rows = new ArrayList<>();
    int columns = packets.get(0).get(0) & 0xFF;
    columns = columns == ERROR ? 0 : columns > NULL ? packets.get(0).getShort(1) : columns;
    for (int i = 0; i < packets.size(); i++) {
      ByteBuffer packet = packets.get(i);
      int first = packet.get(0) & 0xFF;
      // MariaDB reports progress as an error with the number -1.
      if (first == ERROR && packet.getShort(1) != -1) {
        throw new SQLException(
            UTF_8.decode(packet.position(9)).toString(), "HY000", packet.getShort(1));
      } else if (columns > 0 && i > columns && first != END && first != ERROR) {
        rows.add(row(packet));
      }
    }
    return rows;
  }

  private static List<String> row(ByteBuffer packet) {
    List<String> row = new ArrayList<>();
    while (packet.hasRemaining()) {
      int first = packet.get() & 0xFF;
      int length = first < NULL ? first : 0;
      for (int i = 0; first > NULL && i < first - NULL + 1; i++) {
        length |= (packet.get() & 0xFF) << (8 * i);
      }
      row.add(
          first == NULL
              ? null
              : ISO_8859_1.decode(packet.slice(packet.position(), length)).toString());
      packet.position(packet.position() + length);
    }
    return row;
  }
}
