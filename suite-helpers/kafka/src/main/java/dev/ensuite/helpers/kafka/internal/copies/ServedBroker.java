package dev.ensuite.helpers.kafka.internal.copies;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.services.spi.Copies;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.Placement;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The broker behind a declared container, as a pool of one. Whoever takes it leaves it as found.
 */
public final class ServedBroker {
  private static final Map<String, Broker> BY_CONTAINER = new ConcurrentHashMap<>();

  private ServedBroker() {}

  /** Returns the port for the container's clients. */
  public static int start(
      String container, TestScope scope, BrokerJvm jvm, Map<String, String> settings)
      throws IOException {
    Broker broker = new Broker(jvm, settings);
    scope.cleanup(broker::stop);
    ClientGate gate = scope.manage(broker.openToAll());
    BY_CONTAINER.put(container, broker);
    scope.cleanup(() -> BY_CONTAINER.remove(container));
    return gate.port();
  }

  public static Optional<Broker> of(String container) {
    return Optional.ofNullable(BY_CONTAINER.get(container));
  }

  public static Copies<Broker, State> copies(
      Placement placement, Supplier<Duration> catchUpTimeout) {
    DeclaredContainer container = placement.container();
    Broker broker = of(container.id()).orElseThrow();
    State found = broker.current();
    Brokers one =
        new Brokers() {
          @Override
          public Broker acquire(@Nullable State state) {
            return broker;
          }

          @Override
          public void release(Broker same, State start) {
            broker.restore(found);
          }
        };
    int port = container.ports().containsKey(9092) ? 9092 : 9093;
    return placement.whileItRuns(port, new BrokerCopies(one, found, catchUpTimeout));
  }
}
