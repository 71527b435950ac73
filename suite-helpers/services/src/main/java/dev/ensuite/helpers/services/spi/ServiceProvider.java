package dev.ensuite.helpers.services.spi;

import java.util.Map;
import java.util.Optional;

/**
 * Offers a helper to the sandbox, for applications that use its kind of server and name no field.
 * An artifact lists it in {@code META-INF/services}.
 */
public interface ServiceProvider {
  /** Returns the helper's {@link Addressable#kind}. */
  String kind();

  /** Returns the helper's class, which has a constructor without parameters. */
  Class<? extends Addressable> helperType();

  /**
   * Returns why the helper cannot restore this container, as in "it has no superuser", or nothing
   * if it can. It is then given a {@link Placement}.
   */
  default Optional<String> cannotRestore(DeclaredContainer container) {
    return Optional.of("its helper works only on servers of its own");
  }

  /**
   * Returns the server of this kind that an application uses, as {@code kind://host:port}. The
   * sandbox knows by itself of a SQL database, Redis and Kafka.
   */
  default Optional<String> usedBy(AppProperties application) {
    return Optional.empty();
  }

  /**
   * Returns the properties that keep a framework from starting such a server by itself, if it
   * would. They are set while the application is built, and it then gets the helper's server
   * instead.
   */
  default Map<String, String> buildProperties(AppProperties application) {
    return Map.of();
  }

  /** Returns whether one container can hold the state of several lanes. */
  default boolean sharesContainers() {
    return false;
  }
}
