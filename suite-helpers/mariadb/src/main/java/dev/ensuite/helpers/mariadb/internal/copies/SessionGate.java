package dev.ensuite.helpers.mariadb.internal.copies;

import dev.ensuite.helpers.services.spi.Gate;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A scope's port. It notes the id by which the server greets each session, whoever logs in. */
final class SessionGate extends Gate {
  private static final int HEADER = 4;
  private static final int PROTOCOL = 10;

  final Set<String> ids = ConcurrentHashMap.newKeySet();

  SessionGate(InetSocketAddress server) throws IOException {
    super(server);
  }

  @Override
  protected void toClient(InputStream server, OutputStream client) throws IOException {
    DataInputStream in = new DataInputStream(server);
    int header = in.readInt();
    ByteBuffer greeting =
        ByteBuffer.allocate(HEADER + (Integer.reverseBytes(header) & 0xFFFFFF)).putInt(header);
    in.readFully(greeting.array(), HEADER, greeting.remaining());
    if (greeting.get() == PROTOCOL) {
      int versionEnd = greeting.position();
      while (greeting.get(versionEnd) != 0) {
        versionEnd++;
      }
      ids.add(Integer.toUnsignedString(Integer.reverseBytes(greeting.getInt(versionEnd + 1))));
    }
    client.write(greeting.array());
    server.transferTo(client);
  }
}
