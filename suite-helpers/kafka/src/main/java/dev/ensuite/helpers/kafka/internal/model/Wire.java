package dev.ensuite.helpers.kafka.internal.model;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/** Objects over a socket between our two JVMs. Not thread-safe. */
public final class Wire {
  private static final ObjectInputFilter OURS =
      ObjectInputFilter.Config.createFilter(
          Wire.class.getPackageName() + ".*;java.lang.*;java.util.*;!*");

  private final Socket socket;
  private final ObjectOutputStream out;
  private @Nullable ObjectInputStream in;

  public Wire(Socket socket) throws IOException {
    this.socket = socket;
    this.out = new ObjectOutputStream(new BufferedOutputStream(socket.getOutputStream()));
  }

  public void send(Serializable message) throws IOException {
    out.reset();
    out.writeObject(message);
    out.flush();
  }

  public Object receive() throws IOException {
    if (in == null) {
      in = new ObjectInputStream(new BufferedInputStream(socket.getInputStream()));
      in.setObjectInputFilter(OURS);
    }
    try {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }
}
