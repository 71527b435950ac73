package dev.ensuite.helpers.spring.internal.beans;

import dev.ensuite.helpers.sandbox.Reflect;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.PropertyResolver;

/** Boot makes the schema of an embedded database unasked. Tests that counted on that still can. */
final class EmbeddedDefaults {
  private static final String DDL = "spring.jpa.hibernate.ddl-auto";

  private EmbeddedDefaults() {}

  static void keep(
      PropertyResolver own, @Nullable String url, String vendor, Map<String, Object> properties) {

    boolean wasEmbedded =
        Stream.of("org.h2.Driver", "org.hsqldb.jdbc.JDBCDriver").anyMatch(Reflect::has)
            && (url == null || url.matches("jdbc:(h2|hsqldb):mem.*"));
    if (wasEmbedded
        && own.getProperty("spring.sql.init.mode", "embedded").equalsIgnoreCase("embedded")) {
      properties.put("spring.sql.init.mode", "always");
    }
    boolean migrates =
        isOn(own, "flyway", "org.flywaydb.core.Flyway")
            || isOn(own, "liquibase", "liquibase.Liquibase");
    String ddl = own.getProperty(DDL, wasEmbedded && !migrates ? "create-drop" : "");
    // The database goes with the context, and a drop at its end would hit whichever test is
    // running.
    if (ddl.equalsIgnoreCase("create-drop")) {
      properties.put(DDL, "create");
    }
    if (own.getProperty("spring.jpa.database", "").matches("(?i)h2|hsql")) {
      properties.put("spring.jpa.database", vendor);
    }
  }

  private static boolean isOn(PropertyResolver own, String tool, String className) {
    return Reflect.has(className)
        && own.getProperty("spring." + tool + ".enabled", Boolean.class, true);
  }

  /** Returns null where a slice would put an embedded database in place of the configured one. */
  static @Nullable String urlIn(PropertyResolver own, @Nullable String configured) {
    return own.getProperty("spring.test.database.replace", "NONE")
            .matches("(?i)any|auto.*|non.test")
        ? null
        : configured;
  }
}
