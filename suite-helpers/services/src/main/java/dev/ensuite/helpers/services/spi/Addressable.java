package dev.ensuite.helpers.services.spi;

import dev.ensuite.Action;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.Map;
import java.util.Optional;

/**
 * A helper whose server an application connects to. As a field of a sandboxed test it becomes one
 * of the application's services: its suite hooks run once for each instance of the application, and
 * its other hooks for each test. One helper serves many instances, so keep state by scope, as an
 * {@link Isolator} does.
 */
public interface Addressable extends Helper {
  /**
   * Returns what the server speaks, as the scheme of its URLs has it. The sandbox finds the
   * application's clients of {@code postgresql}, {@code mysql}, {@code redis}, {@code kafka} and
   * any {@link Sql} kind by itself. An {@code http} server stands for the property that its field
   * names. Any other kind reaches the application through {@link ServiceAddress#property} or {@link
   * #properties}.
   */
  String kind();

  /** Returns where {@code t}'s state is. The address lasts as long as {@code t}. */
  ServiceAddress serviceAddress(TestScope t) throws Exception;

  /**
   * Returns the properties that lead an application to this server, where those depend on the ones
   * that it has. They win over its own. It may be asked several times during a start.
   *
   * @param application the scope of its instance
   * @param byField whether a test's field has asked for this helper, so that the application is to
   *     use it even where its configuration would not
   */
  default Map<String, String> properties(
      TestScope application, AppProperties own, boolean byField) {
    return Map.of();
  }

  /** A database that takes the place of the application's JDBC data sources of its kind. */
  interface Sql extends Addressable {
    /** Returns a URL for {@code t}'s database, with any login inside it. */
    String jdbcUrl(TestScope t) throws Exception;

    /**
     * Is told the name of the database that it stands in for, before the application of this scope
     * asks for an address.
     */
    default void standsFor(TestScope application, String database) {}

    /**
     * Is asked before an application runs its own migrations. If another instance has run the same
     * ones on an equal database, it may put a copy of the result in place.
     *
     * @param migrations equal for those that do the same
     * @return nothing if the copy is in place, and else what to call once they have run
     */
    default Optional<Action> copyIfMigrated(TestScope application, Object migrations)
        throws Exception {
      return Optional.of(() -> {});
    }

    /** Returns a connection to {@code t}'s database. Override it if there is a quicker way. */
    default Connection connect(TestScope t) throws Exception {
      return DriverManager.getConnection(jdbcUrl(t));
    }
  }
}
