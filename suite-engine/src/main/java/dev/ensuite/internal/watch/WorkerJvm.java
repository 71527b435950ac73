package dev.ensuite.internal.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.internal.loader.Boot;
import dev.ensuite.internal.loader.Layer;
import dev.ensuite.internal.watch.Protocol.Order;
import dev.ensuite.internal.watch.Protocol.Reply;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/**
 * The JVM that runs the tests, as the watcher sees it. It ends when its connection does, so it
 * cannot outlive a watcher that is killed.
 */
final class WorkerJvm {
  private static final int EXIT_SECONDS = 35;

  private final Process process;
  private final Socket socket;

  /** It gets this JVM's options, but for a debugger's port, which this one has taken. */
  WorkerJvm(ClassPath classPath) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.removeIf(option -> option.matches("-(agentlib:|Xrun)jdwp.*"));
    command.addAll(
        List.of(
            "-Djava.system.class.loader=" + Layer.class.getName(),
            "-XX:-PrintWarnings", // these two: it says that its own archive is not for that loader
            "-Xlog:cds=off",
            "--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED",
            "-cp",
            engine(),
            Boot.class.getName()));
    ProcessBuilder builder =
        new ProcessBuilder(command).inheritIO().redirectInput(ProcessBuilder.Redirect.PIPE);
    builder.environment().keySet().removeIf(name -> name.matches("(JDK|)_?JAVA_(TOOL_)?OPTIONS"));
    String secret = UUID.randomUUID().toString();
    try (ServerSocket door = new ServerSocket(0, 1, InetAddress.getByName(Worker.HOST))) {
      process = builder.start();
      try (DataOutputStream out = new DataOutputStream(process.getOutputStream())) {
        for (List<Path> paths : List.of(classPath.entries(), classPath.watched())) {
          out.writeInt(paths.size());
          for (Path path : paths) {
            out.writeUTF(path.toString());
          }
        }
        out.writeInt(door.getLocalPort());
        out.writeUTF(secret);
      }
      socket = admit(door, secret);
    }
  }

  private static String engine() throws IOException {
    try {
      return Path.of(Boot.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .toString();
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }

  private Socket admit(ServerSocket door, String secret) throws IOException {
    door.setSoTimeout(200);
    while (process.isAlive()) {
      try {
        Socket caller = door.accept();
        caller.setSoTimeout(10_000);
        if (new String(caller.getInputStream().readNBytes(secret.length()), UTF_8).equals(secret)) {
          caller.setSoTimeout(0);
          caller.setTcpNoDelay(true);
          return caller;
        }
        caller.close();
      } catch (SocketTimeoutException notYet) {
        // It is still starting.
      }
    }
    throw new IOException("The JVM for the tests exited with " + process.exitValue() + ".");
  }

  /** Returns nothing if the JVM has ended instead. */
  Optional<Reply> ask(Order order) {
    try {
      ObjectOutputStream out =
          new ObjectOutputStream(new BufferedOutputStream(socket.getOutputStream()));
      out.writeObject(order);
      out.flush();
      return Optional.of((Reply) new ObjectInputStream(socket.getInputStream()).readObject());
    } catch (IOException | ClassNotFoundException ended) {
      return Optional.empty();
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Waits for its teardown, and returns its exit code. */
  int stop() throws IOException, InterruptedException {
    socket.close();
    if (!process.waitFor(EXIT_SECONDS, TimeUnit.SECONDS)) {
      process.destroyForcibly();
    }
    return process.waitFor();
  }
}
