package dev.ensuite.helpers.sandbox;

import java.util.List;

/** How to start an application. Equal values share their lanes. */
public interface SandboxApplication {
  /** Returns the services that each instance gets. */
  List<SandboxService> services();

  /**
   * Starts one instance on the lane's services, which are running, and returns what stops it.
   * Instances start one at a time.
   */
  AutoCloseable start(Lane lane) throws Exception;

  /** Returns how many instances of all applications may run before idle ones are closed. */
  default int instancesKept() {
    return 32;
  }

  /**
   * Returns whether it also gets a service for each further server that it uses, as {@link
   * Rewiring#uses} is told.
   */
  default boolean infersServices() {
    return false;
  }
}
