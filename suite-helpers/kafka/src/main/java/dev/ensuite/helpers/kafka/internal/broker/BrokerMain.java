package dev.ensuite.helpers.kafka.internal.broker;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.kafka.internal.model.Request;
import dev.ensuite.helpers.kafka.internal.model.Wire;
import java.io.IOException;
import java.io.Serializable;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.concurrent.ExecutionException;

/** Runs one broker for each connection. The arguments are the port and the folder for data. */
public final class BrokerMain {
  private BrokerMain() {}

  public static void main(String[] arguments) throws IOException {
    try (ServerSocket door =
        new ServerSocket(Integer.parseInt(arguments[0]), 128, InetAddress.getByName(Node.HOST))) {
      System.out.println("Ready for brokers");
      while (true) {
        Socket socket = door.accept();
        new Thread(() -> serve(socket, Path.of(arguments[1])), "control").start();
      }
    }
  }

  private static void serve(Socket socket, Path folder) {
    try (socket) {
      socket.setTcpNoDelay(true);
      byte[] secret = requireNonNull(System.getenv(Request.SECRET)).getBytes(US_ASCII);
      // Nothing is deserialized before this holds.
      if (MessageDigest.isEqual(secret, socket.getInputStream().readNBytes(secret.length))) {
        converse(new Wire(socket), folder);
      }
    } catch (IOException e) {
      // The tests' JVM is done with this broker.
    }
  }

  private static void converse(Wire wire, Path folder) throws IOException {
    Request.Start start = (Request.Start) wire.receive();
    try (Node node = new Node(Files.createTempDirectory(folder, "broker"), start)) {
      wire.send(node.port());
      while (true) {
        wire.send(answer(node, (Request) wire.receive()));
      }
    } catch (Exception e) {
      wire.send(plain(e));
    }
  }

  private static Serializable answer(Node node, Request request) {
    try {
      if (request instanceof Request.Shrink shrink) {
        return Frames.withOneReplica(shrink.frame());
      } else if (request instanceof Request.Offsets fetch) {
        return Frames.offsets(fetch.frame());
      } else if (request instanceof Request.Write write) {
        new Restore(node, write.target()).run();
      } else if (request instanceof Request.Send send) {
        node.send(send.topic(), send.entry()).get();
      } else if (request instanceof Request.Evict evict) {
        node.groups().evict(evict.groups());
        node.abort(evict.transactions());
      } else {
        return node.read();
      }
      return true;
    } catch (Exception e) {
      return plain(e);
    }
  }

  /** The other side has none of Kafka's classes. */
  private static IllegalStateException plain(Exception e) {
    Throwable cause = e instanceof ExecutionException ? requireNonNullElse(e.getCause(), e) : e;
    IllegalStateException plain = new IllegalStateException("Kafka answered " + cause);
    plain.setStackTrace(cause.getStackTrace());
    return plain;
  }
}
