package dev.ensuite.helpers.kafka.internal.copies;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.services.spi.CopyPool;
import java.io.IOException;
import java.util.Map;

/** The run's brokers. Any helper takes any, since a restore can change the topics. */
public final class BrokerPool extends CopyPool<Broker, State> implements Brokers {
  private final BrokerJvm jvm;

  private BrokerPool(TestScope run, BrokerJvm jvm) {
    super(run);
    this.jvm = jvm;
  }

  public static BrokerPool start(TestScope run) throws Exception {
    BrokerPool pool = new BrokerPool(run, BrokerJvm.start(run));
    pool.warmUp();
    return pool;
  }

  @Override
  protected Broker create() throws IOException {
    return new Broker(jvm, Map.of());
  }

  /** The next user most likely wants the same topics, and is given exactly those that it names. */
  @Override
  protected void reset(Broker broker) {
    broker.restore(broker.current().emptied());
  }

  @Override
  protected void destroy(Broker broker) throws IOException {
    broker.stop();
  }
}
