package dev.ensuite.helpers.services.spi;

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

  /** Returns whether one container can hold the state of several lanes. */
  default boolean sharesContainers() {
    return false;
  }
}
