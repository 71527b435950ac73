package dev.ensuite.helpers.mariadb.internal.container;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import dev.ensuite.helpers.services.spi.Addressable;

import dev.ensuite.helpers.mariadb.MariaDb;
/** Offers the helper to the sandbox. */
public final class MariaDbProvider implements ServiceProvider {
  @Override public String kind() { return "mysql"; }

  @Override public Class<? extends Addressable> helperType() { return MariaDb.class; }
}
