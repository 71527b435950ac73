package dev.ensuite.helpers.postgres.internal.relay;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;

/** One direction of a connection, message by message. It flushes before it waits for more. */
final class Pipe {
  private static final int BUFFER = 16 * 1024;

  // Of a larger message, the rest goes by unseen.
  private static final int HEAD = 1024 * 1024;

  /** {@code head} is the start of the body, and {@code rest} counts the bytes not yet read. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Message(char type, byte[] head, int rest) {}

  final DataInputStream in;
  final DataOutputStream out;

  Pipe(Socket from, OutputStream to) throws IOException {
    from.setTcpNoDelay(true);
    DataOutputStream sink = new DataOutputStream(new BufferedOutputStream(to, BUFFER));
    FilterInputStream flushing =
        new FilterInputStream(from.getInputStream()) {
          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            sink.flush();
            return super.read(bytes, offset, length);
          }
        };
    out = sink;
    in = new DataInputStream(new BufferedInputStream(flushing, BUFFER));
  }

  Message read() throws IOException {
    char type = (char) in.readUnsignedByte();
    int length = in.readInt() - Integer.BYTES;
    if (length < 0) {
      throw new IOException("This is not PostgreSQL's protocol");
    }
    byte[] head = bytes(Math.min(length, HEAD));
    return new Message(type, head, length - head.length);
  }

  byte[] bytes(int count) throws IOException {
    byte[] bytes = new byte[count];
    in.readFully(bytes);
    return bytes;
  }

  static void write(DataOutputStream out, char type, byte[] body) throws IOException {
    out.write(type);
    out.writeInt(Integer.BYTES + body.length);
    out.write(body);
  }

  void forward(Message message) throws IOException {
    out.write(message.type);
    out.writeInt(Integer.BYTES + message.head.length + message.rest);
    out.write(message.head);
    for (int left = message.rest; left > 0; left -= HEAD) {
      out.write(bytes(Math.min(left, HEAD)));
    }
  }
}
