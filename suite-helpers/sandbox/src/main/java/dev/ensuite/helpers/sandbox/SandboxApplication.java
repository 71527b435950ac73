package dev.ensuite.helpers.sandbox;

import dev.ensuite.TestScope;
import java.util.Collection;
import java.util.List;

/** How to start an application. Equal values share their lanes. */
public interface SandboxApplication {
  /**
   * How the report shows the start of a first instance.
   *
   * @param reason why an earlier application would not do, or an empty text
   */
  record Start(String kind, String name, String reason) {}

  /**
   * One that may stay up between the runs of watch mode. An equal one of the next run must be the
   * same application. Its services start beside it, until it asks for {@link Lane#scope}.
   */
  interface Keepable extends SandboxApplication {
    /** Returns the objects that make up an instance. It is kept while their fields are the same. */
    Collection<?> partsOf(AutoCloseable instance);
  }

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

  /** Is asked once for each start. {@code owner} is the scope that its lanes end with. */
  default Start describeStart(TestScope owner) {
    return new Start("application", getClass().getSimpleName(), "");
  }
}
