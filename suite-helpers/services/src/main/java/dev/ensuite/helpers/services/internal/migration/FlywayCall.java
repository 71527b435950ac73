package dev.ensuite.helpers.services.internal.migration;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** Has the user's Flyway run a folder, and checks that it has left nothing out. */
record FlywayCall(Location location, Selection selection, Map<String, String> settings) {
  private static final String TABLE = "flyway.table";

  static boolean isPresent(Location location) {
    return location.vendor().flywayClasses("DatabaseType").stream().anyMatch(location::has);
  }

  void run(DataSource source) throws Exception {
    Map<String, String> all = new TreeMap<>();
    all.put("flyway.mixed", "true");
    // An earlier step may have made tables.
    all.put("flyway.baselineOnMigrate", "true");
    all.put("flyway.baselineVersion", "0");
    all.putAll(settings);
    all.put(TABLE, unusedTable(source, settings.getOrDefault(TABLE, "flyway_schema_history")));
    List<String> applied =
        Tool.watch(
            "Flyway",
            location,
            source,
            counted -> Tool.call("Flyway", location.loader(), () -> migrate(counted, all)));
    boolean partial =
        settings.containsKey("flyway.target")
            || location.entries().stream()
                .anyMatch(
                    entry ->
                        entry.path.endsWith(".conf")
                            && entry.properties().containsKey("shouldExecute"));
    for (Entry entry :
        Stream.concat(selection.scripts().stream(), selection.classes().stream()).toList()) {
      if (!partial && !applied.remove(key(Version.of(entry)))) {
        throw new IllegalStateException(
            "Flyway has not run "
                + entry
                + ". Check its name, and that a Java migration extends BaseJavaMigration and is on"
                + " the class path. Or move it out of the folder.");
      }
    }
  }

  private static String key(Version version) {
    return version.parts().toString();
  }

  /** Each folder has its own versions, and so its own history. */
  private static String unusedTable(DataSource source, String name) throws SQLException {
    try (Connection connection = source.getConnection();
        ResultSet found =
            connection.getMetaData().getTables(connection.getCatalog(), null, name + "%", null)) {
      List<String> tables = new ArrayList<>();
      while (found.next()) {
        tables.add(found.getString("TABLE_NAME"));
      }
      String unused = name;
      for (int number = 2; tables.contains(unused); number++) {
        unused = name + "_" + number;
      }
      return unused;
    }
  }

  /** Returns the versions that it has applied. */
  private List<String> migrate(DataSource source, Map<String, String> all)
      throws ReflectiveOperationException {
    ClassLoader loader = location.loader();
    Class<?> flyway = Class.forName("org.flywaydb.core.Flyway", true, loader);
    Object setUp = flyway.getMethod("configure", ClassLoader.class).invoke(null, loader);
    String[] places =
        location.roots().stream()
            .map(
                root ->
                    root.disk() == null ? "classpath:" + root.name() : "filesystem:" + root.disk())
            .toArray(String[]::new);
    Class<?> type = setUp.getClass();
    type.getMethod("configuration", Map.class).invoke(setUp, all);
    type.getMethod("locations", String[].class).invoke(setUp, (Object) places);
    type.getMethod("dataSource", DataSource.class).invoke(setUp, source);
    lockOutsideTransactions(setUp);
    Object result = flyway.getMethod("migrate").invoke(type.getMethod("load").invoke(setUp));
    List<String> versions = new ArrayList<>();
    for (Object done : (List<?>) result.getClass().getField("migrations").get(result)) {
      versions.add(key(Version.of(String.valueOf(done.getClass().getField("version").get(done)))));
    }
    return versions;
  }

  /**
   * CREATE INDEX CONCURRENTLY would wait for the transaction that holds Flyway's lock. Newer
   * versions take this as a property only beside Jackson.
   */
  private void lockOutsideTransactions(Object setUp) throws ReflectiveOperationException {
    for (String name : location.vendor().flywayClasses("ConfigurationExtension")) {
      if (name.contains("PostgreSQL") && location.has(name)) {
        Class<?> type = Class.forName(name, true, location.loader());
        Object extension;
        try {
          extension =
              setUp
                  .getClass()
                  .getMethod("getConfigurationExtension", Class.class)
                  .invoke(setUp, type);
        } catch (NoSuchMethodException older) {
          Object plugins = setUp.getClass().getMethod("getPluginRegister").invoke(setUp);
          extension = plugins.getClass().getMethod("getPlugin", Class.class).invoke(plugins, type);
        }
        type.getMethod("setTransactionalLock", boolean.class).invoke(extension, false);
      }
    }
  }
}
