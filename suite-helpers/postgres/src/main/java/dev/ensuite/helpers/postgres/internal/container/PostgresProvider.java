package dev.ensuite.helpers.postgres.internal.container;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import dev.ensuite.helpers.services.spi.Addressable;

import dev.ensuite.helpers.postgres.Postgres;
/** Offers the helper to the sandbox. */
public final class PostgresProvider implements ServiceProvider {
  @Override public String kind() { return "postgresql"; }

  @Override public Class<? extends Addressable> helperType() { return Postgres.class; }
}
