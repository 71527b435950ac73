package dev.ensuite.helpers.redis.internal;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Just enough of a Redis client. Strings hold bytes, one to a character. Not thread-safe. */
final class Resp implements Closeable {
  /** The server's answer to a command that it did not carry out. */
  static final class Refusal extends IOException {
    Refusal(String message) {
      super(message);
    }
  }

  private final Socket socket;
  private final InputStream in;
  private final OutputStream out;

  Resp(String host, int port) throws IOException {
    socket = new Socket(java.net.Proxy.NO_PROXY);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) Waits.ANSWER.duration().toMillis());
    socket.connect(new InetSocketAddress(host, port), (int) Waits.ANSWER.duration().toMillis());
    in = new BufferedInputStream(socket.getInputStream());
    out = new BufferedOutputStream(socket.getOutputStream());
  }

  /** Returns this connection, or closes it and throws. */
  Resp loggedIn(String user, String password) throws IOException {
    try {
      call("AUTH", user, password);
      return this;
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  Object call(String... words) throws IOException {
    return pipeline(List.of(List.of(words))).get(0);
  }

  /** Sends all the commands and returns their replies: strings, and lists of replies. */
  List<Object> pipeline(List<List<String>> commands) throws IOException {
    for (List<String> command : commands) {
      write("*" + command.size());
      for (String word : command) {
        write("$" + word.length());
        write(word);
      }
    }
    out.flush();
    List<Object> replies = new ArrayList<>();
    List<String> errors = new ArrayList<>();
    for (int i = 0; i < commands.size(); i++) {
      replies.add(read(errors));
    }
    if (!errors.isEmpty()) {
      throw new Refusal(errors.get(0));
    }
    return replies;
  }

  private void write(String line) throws IOException {
    out.write(line.getBytes(StandardCharsets.ISO_8859_1));
    out.write('\r');
    out.write('\n');
  }

  /** A nil reply is an empty string. */
  private Object read(List<String> errors) throws IOException {
    String line = line();
    String rest = line.substring(1);
    if (line.startsWith("-")) {
      errors.add(rest);
    } else if (line.startsWith("*")) {
      List<Object> elements = new ArrayList<>();
      for (int left = Integer.parseInt(rest); left > 0; left--) {
        elements.add(read(errors));
      }
      return elements;
    } else if (line.equals("$-1")) {
      return "";
    } else if (line.startsWith("$")) {
      String bulk = new String(in.readNBytes(Integer.parseInt(rest)), StandardCharsets.ISO_8859_1);
      line();
      return bulk;
    }
    return rest;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0) {
        throw new EOFException("Redis closed the connection");
      }
      line.append((char) c);
    }
    return line.substring(0, line.length() - 1);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
