package dev.ensuite.helpers.spring.internal.kafka;

import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Sees each bean of an application whose Kafka is a service of its lane. */
public final class KafkaBeans {
  private final Lane lane;
  private final List<Object> registries = new CopyOnWriteArrayList<>();
  private final List<Object> containers = new CopyOnWriteArrayList<>();
  private final List<Streams> streams = new CopyOnWriteArrayList<>();
  private final Listeners listeners = new Listeners(this::containers);

  public KafkaBeans(Lane lane) {
    this.lane = lane;
  }

  public void see(Object bean, String name) {
    Class<?> type = bean.getClass();
    if (Reflect.isA(type, "KafkaResourceFactory")) {
      Reflect.call(bean, "setBootstrapServersSupplier", (Object) null);
    }
    if (Reflect.isA(type, "org.springframework.kafka.core.ConsumerFactory")) {
      listeners.observe(bean);
    } else if (Reflect.isA(type, "AbstractKafkaListenerContainerFactory")) {
      listeners.observe(Reflect.get(bean, "consumerFactory"));
    } else if (Reflect.isA(
        type, "org.springframework.kafka.listener.AbstractMessageListenerContainer")) {
      listeners.observe(Reflect.get(bean, "consumerFactory"));
      containers.add(bean);
    } else if (Reflect.isA(type, "KafkaListenerEndpointRegistry")) {
      registries.add(bean);
    } else if (Reflect.isA(type, "StreamsBuilderFactoryBean")) {
      streams.add(new Streams(bean, name, lane.scope()));
    } else if (Reflect.isA(type, "org.apache.kafka.streams.KafkaStreams")) {
      Messages.warn(
          "the bean '"
              + name
              + "' is a KafkaStreams, which cannot be started again, so any stores of its own"
              + " keep what earlier tests sent. Let a StreamsBuilderFactoryBean make it.");
    }
  }

  private List<Object> containers() {
    List<Object> all = new ArrayList<>(containers);
    for (Object registry : registries) {
      all.addAll((Collection<?>) Reflect.call(registry, "getListenerContainers"));
    }
    return all;
  }

  /** A test waits only for consumers that have joined. */
  public void afterStart() {
    if (!registries.isEmpty() || !containers.isEmpty()) {
      Listeners.awaitPartitions(containers());
      lane.restarts(listeners);
    }
    for (Streams each : streams) {
      each.awaitRunning();
      if (each.hasStores()) {
        lane.restarts(each);
      }
    }
  }
}
