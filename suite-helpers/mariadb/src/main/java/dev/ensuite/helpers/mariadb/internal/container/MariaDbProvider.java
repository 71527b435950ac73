package dev.ensuite.helpers.mariadb.internal.container;

import dev.ensuite.helpers.mariadb.MariaDb;
import dev.ensuite.helpers.mariadb.internal.server.Connector;
import dev.ensuite.helpers.mariadb.internal.server.ServerUrl;
import dev.ensuite.helpers.mariadb.internal.sql.Sql;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Offers the helper to the sandbox. */
public final class MariaDbProvider implements ServiceProvider {
  public static final int PORT = 3306;

  @Override
  public String kind() {
    return "mysql";
  }

  @Override
  public Class<? extends Addressable> helperType() {
    return MariaDb.class;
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
    try (Connection root = login(container).connect()) {
      return Sql.list(root, "SELECT VERSION()").get(0).startsWith("5.")
          ? Optional.of("a restore takes MySQL 8 or MariaDB 10, or later")
          : Optional.empty();
    } catch (SQLException e) {
      return Optional.of("root cannot log in with the declared password: " + e.getMessage());
    }
  }

  /**
   * MySQL lets a client in without TLS only if it has seen the password lately. A test's own
   * connections come so.
   */
  public static void showPassword(DeclaredContainer container, ServerUrl server)
      throws SQLException {
    Optional<String> user = container.variable("MARIADB_USER", "MYSQL_USER");
    if (user.isPresent()) {
      server
          .by(Connector.forUs())
          .as(user.get(), container.variable("MARIADB_PASSWORD", "MYSQL_PASSWORD").orElse(""))
          .connect()
          .close();
    }
  }

  public static ServerUrl login(DeclaredContainer container) {
    return new ServerUrl(
        Connector.forUs(),
        container.host(),
        container.mapped(PORT),
        "",
        "root",
        container.variable("MARIADB_ROOT_PASSWORD", "MYSQL_ROOT_PASSWORD").orElse(""),
        List.of("allowPublicKeyRetrieval=true")); // as Testcontainers logs in
  }
}
