package dev.ensuite.helpers.services;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Isolator;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Isolation for a stateful service that is a helper by itself, and so cannot be copied. */
final class Lone<S> implements ServiceCopies<StatefulService<S>, S> {
  // An interface has no fields, so what its hooks share lives here until the service stops.
  private static final Map<Object, Isolator<?, ?>> OPEN =
      Collections.synchronizedMap(new IdentityHashMap<>());

  private final StatefulService<S> service;
  private final AtomicBoolean taken = new AtomicBoolean();

  private Lone(StatefulService<S> service) {
    this.service = service;
  }

  static <S> Context open(StatefulService<S> service, Context ctx, TestScope t) {
    Isolator<StatefulService<S>, S> isolation = new Isolator<>(service.name());
    t.cleanup(() -> OPEN.remove(service));
    OPEN.put(service, isolation);
    Context opened = isolation.open(ctx, t, new Lone<>(service));
    isolation.copy(t);
    return opened;
  }

  static Context enter(StatefulService<?> service, Context ctx, TestScope t) {
    Isolator<?, ?> isolation =
        requireNonNull(
            OPEN.get(service),
            () ->
                service.name()
                    + " overrides beforeSuite without calling StatefulService.super.beforeSuite");
    Context entered = isolation.enter(ctx, t);
    isolation.copy(t);
    return entered;
  }

  @Override
  public StatefulService<S> acquire(@Nullable S state) {
    if (taken.getAndSet(true)) {
      throw new IllegalStateException(
          "A parallel scope needs a copy of "
              + service.name()
              + ", and a plain field has only one. Declare Isolated.of("
              + service.name()
              + "::new) and call get(t).");
    }
    return service;
  }

  @Override
  public void release(StatefulService<S> copy, S start) {}
}
