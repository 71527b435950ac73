package dev.ensuite.helpers.services;

import static java.util.Objects.requireNonNull;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Copies;
import java.util.Objects;
import java.util.Optional;

/** How the state of a user's service is saved, compared and put back. */
interface ServiceCopies<T extends StatefulService<S>, S> extends Copies<T, S> {
  @Override
  default S snapshot(T service, TestScope owner) throws Exception {
    return requireNonNull(
        service.snapshot(), () -> "The snapshot of " + service.name() + " is null");
  }

  @Override
  default void restore(T service, S state) throws Exception {
    service.restore(state);
  }

  @Override
  default Optional<String> changes(T service, S since) throws Exception {
    S now = service.snapshot();
    // Snapshots that do not even equal each other tell nothing.
    boolean changed =
        !Objects.deepEquals(now, since) && Objects.deepEquals(now, service.snapshot());
    return changed ? Optional.of("the state of " + service.name()) : Optional.empty();
  }
}
