package dev.ensuite.helpers.sandbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * A SOCKS proxy for one connection to one server. It renames the database in the client's first
 * message, declines TLS so that it can, and passes on all else.
 */
final class Detour {
  private static final int MAX_MESSAGE = 1 << 16;
  private static final int POSTGRES_PROTOCOL = 3;
  private static final int MYSQL_WITH_DATABASE = 0x8;
  private static final int MYSQL_TLS = 0x800;

  private final Map<String, String> copies;
  private final DataInputStream fromClient;
  private final OutputStream toClient;
  private final DataInputStream fromServer;
  private final OutputStream toServer;

  private Detour(Socket client, Socket server, Map<String, String> copies) throws IOException {
    this.copies = copies;
    client.setTcpNoDelay(true);
    server.setTcpNoDelay(true);
    fromClient = new DataInputStream(client.getInputStream());
    toClient = client.getOutputStream();
    fromServer = new DataInputStream(server.getInputStream());
    toServer = server.getOutputStream();
  }

  /** {@code copies} has the new name of each database. */
  static Proxy open(ServerUrl to, Map<String, String> copies) throws IOException {
    ServerSocket door = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    door.setSoTimeout((int) Waits.CONNECT.duration().toMillis());
    daemon(
        () -> {
          try (Socket client = acceptOne(door);
              Socket server = new Socket(Proxy.NO_PROXY)) {
            server.connect(
                new InetSocketAddress(to.host(), to.port()),
                (int) Waits.CONNECT.duration().toMillis());
            new Detour(client, server, copies).carry(to.kind());
          }
        });
    return new Proxy(Proxy.Type.SOCKS, door.getLocalSocketAddress());
  }

  private static Socket acceptOne(ServerSocket door) throws IOException {
    try (door) {
      return door.accept();
    }
  }

  private static void daemon(Closeable work) {
    Thread thread =
        new Thread(
            null,
            () -> {
              try {
                work.close();
              } catch (IOException ended) {
                return; // the client hears of it from its socket
              }
            },
            "ensuite-detour",
            0,
            false);
    thread.setDaemon(true);
    thread.start();
  }

  private void carry(String kind) throws IOException {
    greet();
    if (kind.equals("postgresql")) {
      renameInPostgres();
    } else if (kind.equals("mysql")) {
      renameInMySql();
    }
    daemon(
        () -> {
          try (toServer) {
            fromClient.transferTo(toServer);
          }
        });
    fromServer.transferTo(toClient);
  }

  /** The address that the client names is not used. */
  private void greet() throws IOException {
    fromClient.skipNBytes(1);
    fromClient.skipNBytes(fromClient.readUnsignedByte());
    toClient.write(new byte[] {5, 0});
    fromClient.skipNBytes(3);
    int type = fromClient.readUnsignedByte();
    fromClient.skipNBytes(2L + (type == 1 ? 4 : type == 4 ? 16 : fromClient.readUnsignedByte()));
    toClient.write(new byte[] {5, 0, 0, 1, 0, 0, 0, 0, 0, 0});
  }

  private void renameInPostgres() throws IOException {
    byte[] message = fromClient.readNBytes(bounded(fromClient.readInt() - 4));
    while (message.length == 4) {
      toClient.write('N');
      message = fromClient.readNBytes(bounded(fromClient.readInt() - 4));
    }
    if (message[1] == POSTGRES_PROTOCOL) {
      String text = new String(message, ISO_8859_1);
      for (Map.Entry<String, String> copy : copies.entrySet()) {
        text =
            text.replace(
                "\0database\0" + raw(copy.getKey()) + "\0",
                "\0database\0" + copy.getValue() + "\0");
      }
      message = text.getBytes(ISO_8859_1);
    }
    toServer.write(
        ByteBuffer.allocate(4 + message.length).putInt(4 + message.length).put(message).array());
  }

  private void renameInMySql() throws IOException {
    byte[] greeting = packet(fromServer);
    int flags = new String(greeting, ISO_8859_1).indexOf(0, 1) + 14;
    if (greeting[0] == 10) {
      greeting[flags + 1] &= (byte) ~(MYSQL_TLS >> 8);
    }
    send(toClient, 0, greeting);
    byte[] answer = packet(fromClient);
    if ((answer[0] & MYSQL_WITH_DATABASE) != 0) {
      String text = new String(answer, ISO_8859_1);
      int login = text.indexOf(0, 32) + 1;
      int length = text.charAt(login);
      // A proof of 251 bytes or more has its length in the two bytes that follow.
      int start =
          login
              + 1
              + (length == 0xfc
                  ? 2 + text.charAt(login + 1) + (text.charAt(login + 2) << 8)
                  : length);
      int end = text.indexOf(0, start);
      String copy = copies.get(new String(answer, start, end - start, UTF_8));
      if (copy != null) {
        answer = (text.substring(0, start) + copy + text.substring(end)).getBytes(ISO_8859_1);
      }
    }
    send(toServer, 1, answer);
  }

  private static String raw(String name) {
    return new String(name.getBytes(UTF_8), ISO_8859_1);
  }

  private static byte[] packet(DataInputStream in) throws IOException {
    return in.readNBytes(bounded(Integer.reverseBytes(in.readInt()) & 0xffffff));
  }

  private static void send(OutputStream out, int number, byte[] packet) throws IOException {
    out.write(
        ByteBuffer.allocate(4 + packet.length)
            .putInt(Integer.reverseBytes(packet.length | number << 24))
            .put(packet)
            .array());
  }

  private static int bounded(int length) throws IOException {
    if (length < 4 || length > MAX_MESSAGE) {
      throw new IOException("This is not the start of a database's protocol.");
    }
    return length;
  }
}
