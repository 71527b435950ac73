package dev.ensuite.helpers.services;

import dev.ensuite.Action;
import dev.ensuite.helpers.services.spi.Actions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A set of services that is managed by hand. Safe on any thread. */
public final class Services {
  // Both guarded by this.
  private final Map<String, Service> byName = new LinkedHashMap<>();
  private final List<Service> running = new ArrayList<>();

  /** Creates an empty set. */
  public Services() {}

  /**
   * Adds a service without starting it, and returns this set.
   *
   * @throws IllegalArgumentException if its name is taken
   */
  public synchronized Services add(Service service) {
    if (byName.putIfAbsent(service.name(), service) != null) {
      throw new IllegalArgumentException(
          "There is a service named '" + service.name() + "' already. Give each its own name.");
    }
    return this;
  }

  /** Returns the service with that name, if there is one. */
  public synchronized Optional<Service> find(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /**
   * Starts those that are not running, in order, and waits for each. The first failure stops all
   * that are running, and is thrown with their failures suppressed.
   */
  public synchronized void startAll() throws Exception {
    try {
      for (Service service : byName.values()) {
        if (!isRunning(service)) {
          service.start();
          running.add(service);
          service.awaitReady();
        }
      }
    } catch (Exception | Error e) {
      Actions.after(e, this::stopAll);
      throw e;
    }
  }

  /** Resets each running {@link StatefulService}, whatever the others throw. */
  public synchronized void resetAll() throws Exception {
    List<Action> resets = new ArrayList<>();
    for (Service service : running) {
      if (service instanceof StatefulService<?> stateful) {
        resets.add(stateful::reset);
      }
    }
    Actions.all(resets);
  }

  /**
   * Stops those that are running, newest first. The first failure has the later ones suppressed.
   */
  public synchronized void stopAll() throws Exception {
    List<Action> stops = new ArrayList<>();
    running.forEach(service -> stops.add(0, service::stop));
    running.clear();
    Actions.all(stops);
  }

  private boolean isRunning(Service service) {
    return running.stream().anyMatch(known -> known == service);
  }
}
