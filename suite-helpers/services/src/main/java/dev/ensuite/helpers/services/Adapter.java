package dev.ensuite.helpers.services;

import dev.ensuite.Action;
import dev.ensuite.Condition;

/** A service made of functions. */
record Adapter(String name, Action starter, Condition health, Action stopper) implements Service {
  @Override
  public void start() throws Exception {
    starter.run();
  }

  @Override
  public boolean isHealthy() throws Exception {
    return health.holds();
  }

  @Override
  public void stop() throws Exception {
    stopper.run();
  }
}
