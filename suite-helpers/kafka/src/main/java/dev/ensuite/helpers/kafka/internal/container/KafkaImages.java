package dev.ensuite.helpers.kafka.internal.container;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.internal.copies.BrokerJvm;
import dev.ensuite.helpers.kafka.internal.copies.ServedBroker;
import dev.ensuite.helpers.services.spi.ImageServer;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.ServedContainer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the images behind Testcontainers' Kafka classes with a broker of our own. */
public final class KafkaImages implements ImageServer {
  private static final Key<BrokerJvm> JVM = Key.named("JVM of served brokers");
  private static final Pattern STARTER = Pattern.compile("while \\[ ! -f (\\S+) ].*");

  /** These wire up a cluster of one, which ours is already. */
  private static final Pattern WIRING =
      Pattern.compile(
          "(advertised\\.)?listeners|inter\\.broker\\.listener\\.name|process\\.roles|controller\\.(listener\\.names|quorum\\.voters)"
              + "|(node|broker)\\.id|zookeeper\\.connect|log\\.dirs|log\\.flush\\.interval\\.messages|heap\\.opts|log4j\\..*|confluent\\.support\\..*");

  @Override
  public boolean serves(String repository) {
    return repository.matches("apache/kafka(-native)?|confluentinc/cp-kafka");
  }

  @Override
  public void serve(ServedContainer container) throws Exception {
    List<String> command = container.takeCommand();
    Matcher starter = STARTER.matcher(command.isEmpty() ? "" : command.get(command.size() - 1));
    if (starter.matches()) {
      container.expectFile(
          starter.group(1)); // it would advertise the mapped port, as the gate does
    } else if (!command.isEmpty()) {
      throw container.refusal("the command " + Messages.quoted(String.join(" ", command)));
    }
    container.takeVariable("CLUSTER_ID", "TZ");
    Map<String, String> settings = settings(container);
    TestScope scope = container.scope();
    int port =
        ServedBroker.start(container.id(), scope, scope.shared(JVM, BrokerJvm::start), settings);
    // The older class has its clients on 9093, and exposes ZooKeeper's port, which only has to
    // open.
    List.of(9092, 9093, 2181).forEach(exposed -> container.listen(exposed, port));
    boolean isApache = container.repository().startsWith("apache");
    if (!isApache || container.isOtherVersionThan(BrokerJvm.version(), 1)) {
      container.differs(
          "Apache Kafka " + BrokerJvm.version(),
          "For the image's own broker, run with Docker, and ensuite.containers=keep.");
    }
    container.log("[BrokerLifecycleManager id=1] Transitioning from RECOVERY to RUNNING");
    container.log("[KafkaServer id=1] started");
    container.log("[KafkaRaftServer nodeId=1] Kafka Server started");
  }

  private static Map<String, String> settings(ServedContainer container) {
    Map<String, String> settings = new TreeMap<>();
    container
        .takeVariables("KAFKA_")
        .forEach(
            (variable, value) -> {
              String name =
                  variable
                      .substring("KAFKA_".length())
                      .toLowerCase(Locale.ROOT)
                      .replace("___", "-")
                      .replace('_', '.')
                      .replace("..", "_");
              if (name.equals("listener.security.protocol.map")
                  ? value.matches("(?i).*:(SSL|SASL).*")
                  : name.matches(
                      "opts|(ssl|sasl|listener\\.name|authorizer)\\..*|log\\.cleaner\\.enable")) {
                throw container.refusal("the variable " + variable);
              }
              if (!name.equals("listener.security.protocol.map")
                  && !WIRING.matcher(name).matches()) {
                settings.put(name, value);
              }
            });
    return settings;
  }
}
