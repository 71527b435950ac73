package dev.ensuite.helpers.postgres.internal.container;

import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.postgres.internal.install.ServerUrl;
import dev.ensuite.helpers.postgres.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Offers the helper to the sandbox. */
public final class PostgresProvider implements ServiceProvider {
  public static final int PORT = 5432;

  @Override
  public String kind() {
    return "postgresql";
  }

  @Override
  public Class<? extends Addressable> helperType() {
    return Postgres.class;
  }

  @Override
  public boolean sharesContainers() {
    return true;
  }

  @Override
  public Optional<String> cannotRestore(DeclaredContainer container) {
    if (!container.ports().containsKey(PORT)) {
      return Optional.of("it does not expose the port " + PORT);
    }
    ServerUrl url = login(container);
    try (Connection admin = url.connect(url.database(), Map.of())) {
      boolean fits =
          Sql.value(
                  admin,
                  "SELECT current_setting('is_superuser')::bool AND"
                      + " current_setting('server_version_num')::int >= 140000")
              .equals("t");
      return fits
          ? Optional.empty()
          : Optional.of("a restore takes PostgreSQL 14 or later, and a superuser");
    } catch (SQLException e) {
      return Optional.of("its declared login is refused: " + e.getMessage());
    }
  }

  /** To a database other than the declared one, which cannot be copied while anyone is in it. */
  public static ServerUrl login(DeclaredContainer container) {
    return new ServerUrl(
        container.host() + ":" + container.mapped(PORT),
        databaseOf(container).equals("postgres") ? "template1" : "postgres",
        userOf(container),
        container.variable("POSTGRES_PASSWORD", "POSTGRESQL_PASSWORD").orElse(""),
        List.of());
  }

  private static String userOf(DeclaredContainer container) {
    return container.variable("POSTGRES_USER", "POSTGRESQL_USERNAME").orElse("postgres");
  }

  public static String databaseOf(DeclaredContainer container) {
    return container.variable("POSTGRES_DB", "POSTGRESQL_DATABASE").orElse(userOf(container));
  }
}
