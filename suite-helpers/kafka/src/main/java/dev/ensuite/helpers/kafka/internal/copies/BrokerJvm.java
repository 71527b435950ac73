package dev.ensuite.helpers.kafka.internal.copies;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.internal.model.Request;
import dev.ensuite.helpers.services.Command;
import dev.ensuite.helpers.services.spi.BundledServer;
import dev.ensuite.helpers.services.spi.Machine;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The JVM in which the run's brokers live, on the jars that are inside ours. */
public record BrokerJvm(Command process, String secret) {
  static final String HOST = "127.0.0.1";

  private static final String JARS = "/dev/ensuite/helpers/kafka/internal/copies/jars/";

  public static BrokerJvm start(TestScope run) throws Exception {
    Machine machine = Machine.of(run);
    version(); // says why, if the build has left the broker out
    Path jars = BundledServer.unpack(machine, "Kafka", BrokerJvm.class);
    Path folder = machine.folder("kafka");
    Path ours =
        Path.of(BrokerJvm.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    String secret = Machine.password();
    Command process =
        Command.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-Xms128m",
                "-D" + Request.WAIT_MILLIS + "=" + Waits.BROKER.duration().toMillis(),
                "-Djava.io.tmpdir=" + folder,
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "dev.ensuite.helpers.kafka.internal.broker.BrokerMain",
                Command.PORT,
                folder.toString())
            .named("Kafka")
            .withoutEnv(Pattern.compile("JAVA_TOOL_OPTIONS|JDK_JAVA_OPTIONS|_JAVA_OPTIONS"))
            .env("CLASSPATH", ours + File.pathSeparator + jars + File.separator + "*")
            .env(Request.SECRET, secret)
            .readyOnLog("Ready for brokers")
            .readyTimeout(Waits.ANSWER.duration())
            .stopSignal("KILL");
    process.beforeSuite(run.context(), run);
    return new BrokerJvm(process, secret);
  }

  /** The version of Kafka that it runs. */
  public static String version() throws IOException {
    try (InputStream list = open("list")) {
      return new String(list.readAllBytes(), UTF_8)
          .replaceFirst("(?s).*/kafka_[\\d.]+-(\\d+\\.\\d+).*", "$1");
    }
  }

  private static InputStream open(String name) throws IOException {
    InputStream in = BrokerJvm.class.getResourceAsStream(JARS + name);
    if (in == null) {
      throw new IOException(
          "This build of suite-helpers-kafka has no broker in it. Build it without -Pexamples.");
    }
    return in;
  }

  Socket connect() throws IOException {
    Socket socket = new Socket(java.net.Proxy.NO_PROXY);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) Waits.ANSWER.duration().toMillis());
    socket.connect(
        new InetSocketAddress(HOST, process.port()), (int) Waits.ANSWER.duration().toMillis());
    socket.getOutputStream().write(secret.getBytes(US_ASCII));
    return socket;
  }

  String lastOutput() {
    String output = process.output();
    return output.substring(Math.max(0, output.length() - 2000));
  }
}
