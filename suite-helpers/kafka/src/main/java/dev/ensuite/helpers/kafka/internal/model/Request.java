package dev.ensuite.helpers.kafka.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What the tests' JVM asks of one broker. The answer is the result, or an exception. The broker
 * ends with the connection.
 */
public sealed interface Request extends Serializable {
  /** Names the environment variable with the word that opens each connection. */
  String SECRET = "ENSUITE_KAFKA_SECRET";

  /** The port that brokers advertise, beside a host name that stands for the client's gate. */
  int ADVERTISED_PORT = 1;

  /** The system property that has the limit of a wait inside the broker. */
  String WAIT_MILLIS = "dev.ensuite.kafka.wait";

  /** The answer is the port for clients. */
  record Start(String advertisedHost, Map<String, String> settings) implements Request {}

  /** The answer is the state. */
  record Read() implements Request {}

  record Write(State target) implements Request {}

  record Send(String topic, Entry entry) implements Request {}

  /** Removes the members of groups, and aborts transactions, whose clients have been cut off. */
  record Evict(List<String> groups, List<String> transactions) implements Request {}

  /**
   * The answer is a client's request to create topics, as one broker can meet it. A char is a byte.
   */
  record Shrink(String frame) implements Request {}

  /** The answer is the offset for each slot in a client's request to fetch. */
  record Offsets(String frame) implements Request {}
}
