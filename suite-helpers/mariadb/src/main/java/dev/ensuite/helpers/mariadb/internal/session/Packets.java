package dev.ensuite.helpers.mariadb.internal.session;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** One direction of a connection, packet by packet. It flushes before it waits for more. */
final class Packets {
  static final int LONGEST = 0xFFFFFF;
  private static final int BUFFER = 16 * 1024;

  // Of a longer packet, the rest goes by unseen.
  private static final int HEAD = 16 * 1024;

  /** {@code head} is the start of the body, and the rest has not been read yet. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Packet(int length, int sequence, byte[] head) {
    int first() {
      return head.length == 0 ? -1 : head[0] & 0xFF;
    }
  }

  private final DataInputStream in;
  final OutputStream out;

  Packets(Socket from, Socket to) throws IOException {
    OutputStream sink = new BufferedOutputStream(to.getOutputStream(), BUFFER);
    out = sink;
    in =
        new DataInputStream(
            new BufferedInputStream(
                new FilterInputStream(from.getInputStream()) {
                  @Override
                  public int read(byte[] bytes, int offset, int length) throws IOException {
                    sink.flush();
                    return super.read(bytes, offset, length);
                  }
                },
                BUFFER));
  }

  /** Waits until there is something to read. */
  void await() throws IOException {
    in.mark(1);
    in.readByte();
    in.reset();
  }

  Packet read() throws IOException {
    int header = Integer.reverseBytes(in.readInt());
    byte[] head = new byte[Math.min(header & LONGEST, HEAD)];
    in.readFully(head);
    return new Packet(header & LONGEST, header >>> 24, head);
  }

  ByteBuffer whole(Packet packet) throws IOException {
    byte[] body = Arrays.copyOf(packet.head, packet.length);
    in.readFully(body, packet.head.length, body.length - packet.head.length);
    return ByteBuffer.wrap(body).order(ByteOrder.LITTLE_ENDIAN);
  }

  void write(Packet packet) throws IOException {
    out.write(
        ByteBuffer.allocate(Integer.BYTES)
            .putInt(Integer.reverseBytes(packet.length | packet.sequence << 24))
            .array());
    out.write(packet.head);
    for (int left = packet.length - packet.head.length; left > 0; left -= HEAD) {
      byte[] part = new byte[Math.min(left, HEAD)];
      in.readFully(part);
      out.write(part);
    }
  }

  /** Passes on all that is left, unread. */
  void drain() throws IOException {
    in.transferTo(out);
    out.flush();
  }
}
