package dev.ensuite.helpers.services;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** The smallest stateful service. It cannot be put back from a negative value the first time. */
class Counter implements StatefulService<Integer> {
  final AtomicInteger value = new AtomicInteger();
  final AtomicBoolean running = new AtomicBoolean();
  private final AtomicBoolean refused = new AtomicBoolean();

  @Override
  public void start() {
    running.set(true);
  }

  @Override
  public void stop() {
    running.set(false);
  }

  @Override
  public void reset() throws IOException {
    restore(0);
  }

  @Override
  public Integer snapshot() {
    return value.get();
  }

  @Override
  public void restore(Integer snapshot) throws IOException {
    if (value.get() < 0 && !refused.getAndSet(true)) {
      throw new IOException("jammed");
    }
    value.set(snapshot);
  }
}
