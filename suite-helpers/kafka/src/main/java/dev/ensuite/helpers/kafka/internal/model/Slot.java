package dev.ensuite.helpers.kafka.internal.model;

import java.io.Serializable;

/** One partition of a topic. */
public record Slot(String topic, int partition) implements Serializable {
  @Override
  public String toString() {
    return topic + "-" + partition;
  }
}
