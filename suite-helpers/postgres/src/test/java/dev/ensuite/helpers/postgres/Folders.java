package dev.ensuite.helpers.postgres;

import static dev.ensuite.helpers.postgres.Db.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ensuite.BeforeSuite;
import dev.ensuite.Context;
import dev.ensuite.Ensuite;
import dev.ensuite.Test;
import dev.ensuite.TestScope;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Migration folders in a few lines, whose scripts write what has run into a table. */
final class Folders {
  static final String LOG = "CREATE TABLE log (id serial, line text);";

  private Folders() {}

  static Path folder(TestScope t, String... namesAndTexts) throws IOException {
    for (int i = 0; i < namesAndTexts.length; i += 2) {
      Path file = t.tempDir().resolve(namesAndTexts[i]);
      Files.createDirectories(file.getParent());
      Files.writeString(file, namesAndTexts[i + 1]);
    }
    return t.tempDir();
  }

  static String logs(String line) {
    return "INSERT INTO log (line) VALUES ('" + line + "');";
  }

  static List<String> log(TestScope t, Postgres db) throws SQLException {
    return run(t.use(db).dataSource(t), "SELECT line FROM log ORDER BY id");
  }

  /** Writes a folder, loads it, and returns its log. */
  static List<String> load(TestScope t, String... namesAndTexts) throws Exception {
    return log(t, new Postgres().migrate(folder(t, namesAndTexts).toString()));
  }

  /** Takes a tool off the class path, as this thread sees it, until its scope ends. */
  static void hide(String tool) {
    Thread.currentThread()
        .setContextClassLoader(
            new ClassLoader(Folders.class.getClassLoader()) {
              @Override
              public URL getResource(String name) {
                return name.contains(tool + "/") ? null : super.getResource(name);
              }
            });
  }

  /** Each of two suites that need the location must fail with the message. */
  static void assertRefused(TestScope t, String location, String... message) {
    Map<String, String> settings = new HashMap<>(Db.sameServer(t));
    settings.put("location", location);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    LOADERS.put(location, loader);
    assertThat(Ensuite.run(settings, Loads.class, Loads.class).suites())
        .hasSize(2)
        .allSatisfy(
            suite -> assertThat(suite.failures()).singleElement().asString().contains(message));
  }

  private static final Map<String, ClassLoader> LOADERS = new ConcurrentHashMap<>();

  /** Loads the location that the run's parameters name. */
  static class Loads implements BeforeSuite {
    @Override
    public Context beforeSuite(Context ctx, TestScope t) {
      String location = t.config("location").orElseThrow();
      Thread.currentThread()
          .setContextClassLoader(LOADERS.getOrDefault(location, Loads.class.getClassLoader()));
      t.use(new Postgres().migrate(location));
      return ctx;
    }

    @Test
    void starts() {}
  }
}
