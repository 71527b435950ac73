package dev.ensuite.helpers.sandbox;

import java.lang.reflect.Field;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.BiFunction;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Points an application's data sources at the lane's databases, and each call at its work's copy.
 */
final class DataSources {
  private final Lane lane;
  private final Databases databases;
  private final Rewiring rewiring;

  /** What has taken the place of each, which also stands for itself. Guarded by this. */
  private final IdentityHashMap<DataSource, DataSource> routed = new IdentityHashMap<>();

  private final IdentityHashMap<DataSource, Databases.Database> targets = new IdentityHashMap<>();

  DataSources(Lane lane, Databases databases, Rewiring rewiring) {
    this.rewiring = rewiring;
    this.lane = lane;
    this.databases = databases;
  }

  synchronized DataSource route(
      DataSource source,
      String name,
      BiFunction<DataSource, Callable<Connection>, DataSource> standIn) {
    DataSource known = routed.get(source);
    if (known != null) {
      return known;
    }
    routed.put(source, source);
    boolean wraps = !PoolSettings.takesUrl(source) && routeInner(source, name, standIn);
    String url = wraps ? null : PoolSettings.urlOf(source);
    if (url != null) {
      rewiring.uses(
          url,
          PoolSettings.text(source, "username", "user"),
          PoolSettings.text(source, "password"),
          true);
    }
    if (wraps || databases.fitting(url).isEmpty()) {
      return source; // or it is for another kind of database
    }
    Databases.Database database = databases.forDataSource(url, name);
    DataSource ours = standIn.apply(source, connections(source, database, url, name));
    targets.put(ours, database);
    routed.put(source, ours);
    routed.put(ours, ours);
    return ours;
  }

  /** Returns the lane's database that a source leads to. It connects only if it has to. */
  synchronized Optional<Databases.Database> databaseOf(DataSource source) throws SQLException {
    if (targets.containsKey(source)) {
      return Optional.of(targets.get(source));
    }
    try (Connection connection = source.getConnection()) {
      return databases.at(connection.getMetaData().getURL());
    }
  }

  /** Returns whether it has any inside it, as a proxy or a router does. */
  private boolean routeInner(
      DataSource outer,
      String name,
      BiFunction<DataSource, Callable<Connection>, DataSource> standIn) {
    boolean any = false;
    List<Field> fields = Reflect.fields(outer.getClass());
    for (Field field : fields) {
      if (Reflect.read(field, outer) instanceof Map<?, ?> targets
          && targets.values().stream().anyMatch(DataSource.class::isInstance)) {
        Map<Object, Object> ours = new HashMap<>(targets);
        ours.replaceAll(
            (key, target) ->
                target instanceof DataSource inner ? route(inner, name + key, standIn) : target);
        Reflect.write(
            field, outer, targets instanceof ConcurrentMap ? new ConcurrentHashMap<>(ours) : ours);
        any = true;
      }
    }
    for (Field field : fields) {
      if (Reflect.read(field, outer) instanceof DataSource inner) {
        Reflect.write(field, outer, route(inner, name, standIn));
        any = true;
      }
    }
    return any;
  }

  /** A source that takes no URL is never asked: its place is taken by our own pool. */
  private Callable<Connection> connections(
      DataSource pool, Databases.Database database, @Nullable String url, String name) {
    PoolSettings settings = PoolSettings.of(pool, database.service().kind().equals("postgresql"));
    boolean isOwnPool = PoolSettings.takesUrl(pool);
    if (isOwnPool) {
      PoolSettings.repoint(pool, database, url, name);
    }
    return () -> {
      TestPool copy;
      try {
        Work work = lane.work("the database");
        copy =
            work.isInPlace() && isOwnPool
                ? null
                : work.resource(pool, t -> new TestPool(database.helper(), t, settings));
      } catch (IllegalStateException refused) {
        throw new SQLException(refused.getMessage(), "08004", refused);
      }
      return copy == null ? pool.getConnection() : copy.take();
    };
  }
}
