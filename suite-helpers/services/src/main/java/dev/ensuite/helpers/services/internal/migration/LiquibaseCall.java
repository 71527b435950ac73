package dev.ensuite.helpers.services.internal.migration;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;

/** Has the user's Liquibase run change logs. */
record LiquibaseCall(Location location, List<Entry> logs, String contexts) {
  private static final Pattern INCLUDED =
      Pattern.compile("\\b(?:file|path)\"?\\s*[=:]\\s*[\"']?(?:classpath:)?/?([\\w.-]+/[\\w./-]*)");

  // A test run reports to nobody, and prints no table of what it has done.
  private static final Map<String, Object> QUIET =
      Map.of("liquibase.analytics.enabled", "false", "liquibase.command.showSummary", "OFF");

  void run(DataSource source) throws Exception {
    for (Entry log : logs) {
      Location.Root root =
          location.roots().stream()
              .filter(each -> each.entries().contains(log))
              .findFirst()
              .orElseThrow();
      Path disk = root.disk();
      String name = root.isFile() ? root.name() : root.name() + "/" + log.path;
      List<URL> more = new ArrayList<>();
      if (disk != null) {
        Path file = root.isFile() ? disk : disk.resolve(log.path);
        Path base = base(file, log);
        name = base.relativize(file).toString().replace('\\', '/');
        more.add(base.toUri().toURL());
      }
      String path = name;
      // With no parent, a file on disk is not found a second time on the class path.
      try (URLClassLoader onDisk = new URLClassLoader(more.toArray(URL[]::new), null);
          Connection connection = source.getConnection()) {
        // It keeps its state in static fields.
        synchronized (LiquibaseCall.class) {
          Tool.call(
              "Liquibase",
              location.loader(),
              () -> quietly(path, disk == null ? location.loader() : onDisk, connection));
        }
      }
    }
  }

  /** Returns the folder from which the change log names the files that it includes. */
  private static Path base(Path file, Entry log) {
    Matcher included = INCLUDED.matcher(log.roughText());
    String first = included.find() ? included.group(1) : null;
    Path nearest = null;
    for (Path folder = file.getParent(); folder != null; folder = folder.getParent()) {
      if (folder.endsWith("resources")) {
        return folder; // as on the class path, where the application finds it
      }
      if (nearest == null && first != null && Files.exists(folder.resolve(first))) {
        nearest = folder;
      }
    }
    return nearest == null ? requireNonNull(file.getParent()) : nearest;
  }

  private Class<?> type(String name) throws ClassNotFoundException {
    return Class.forName("liquibase." + name, true, location.loader());
  }

  private String quietly(String path, ClassLoader files, Connection connection)
      throws ReflectiveOperationException {
    Class<?> runner = type("Scope$ScopedRunner");
    Object update =
        Proxy.newProxyInstance(
            location.loader(),
            new Class<?>[] {runner},
            (self, method, arguments) ->
                Tool.call("Liquibase", location.loader(), () -> update(path, files, connection)));
    type("Scope").getMethod("child", Map.class, runner).invoke(null, QUIET, update);
    return path;
  }

  private String update(String path, ClassLoader files, Connection connection)
      throws ReflectiveOperationException {
    Object liquibase =
        type("Liquibase")
            .getConstructor(
                String.class,
                type("resource.ResourceAccessor"),
                type("database.DatabaseConnection"))
            .newInstance(
                path,
                type("resource.ClassLoaderResourceAccessor")
                    .getConstructor(ClassLoader.class)
                    .newInstance(files),
                type("database.jvm.JdbcConnection")
                    .getConstructor(Connection.class)
                    .newInstance(connection));
    type("Liquibase").getMethod("update", String.class).invoke(liquibase, contexts);
    return path;
  }
}
