package dev.ensuite.helpers.spring.internal.beans;

import dev.ensuite.helpers.sandbox.Reflect;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ResourceLoader;

/**
 * A value that is equal for two configurations of Flyway or Liquibase that do the same. It has
 * every field but those that say where the database is, so a setting of a later version counts too.
 */
final class MigrationKey {
  private static final String ADDRESS =
      "url|user|password|driver|dataSource|jdbcProperties|databaseType|beanName|log|resourceLoader";

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean hasOwnCode;

  private MigrationKey() {}

  /** Returns nothing if it holds an object of the application's, such as a callback. */
  static Optional<Object> of(Object settings) throws IOException {
    MigrationKey key = new MigrationKey();
    List<Object> value = List.of(settings.getClass().getName(), key.fieldsOf(settings));
    return key.hasOwnCode ? Optional.empty() : Optional.of(value);
  }

  private Map<String, Object> fieldsOf(Object holder) throws IOException {
    Map<String, Object> fields = new TreeMap<>();
    for (Field field : Reflect.fields(holder.getClass())) {
      if (!field.getName().matches(ADDRESS)
          && !field.getDeclaringClass().getName().startsWith("tech.jhipster.")) {
        fields.put(field.getName(), valueOf(Reflect.get(holder, field.getName())));
      }
    }
    return fields;
  }

  private Object valueOf(@Nullable Object value) throws IOException {
    if (value == null
        || value instanceof ClassLoader
        || value instanceof ResourceLoader
        || value instanceof DataSource) {
      return "";
    } else if (value instanceof String text && text.matches("(filesystem|file):.*")) {
      return List.of(text, stampsOf(Path.of(text.replaceFirst("\\w+:", ""))));
    } else if (value instanceof Object[] array) {
      return valueOf(Arrays.asList(array));
    } else if (value instanceof Collection<?> items) {
      List<Object> values = new ArrayList<>();
      for (Object item : items) {
        values.add(valueOf(item));
      }
      return values;
    } else if (value instanceof Map<?, ?> map) {
      Map<String, Object> values = new TreeMap<>();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        values.put(String.valueOf(entry.getKey()), valueOf(entry.getValue()));
      }
      return values;
    }
    String type = value.getClass().getName();
    if (value instanceof Enum || value instanceof Charset || type.startsWith("java.")) {
      return type.contains(".concurrent.") || type.endsWith("lang.Object") ? "" : value.toString();
    }
    hasOwnCode |= !type.matches("(org\\.flywaydb|liquibase)\\..*");
    return hasOwnCode || !seen.add(value) ? type : List.of(type, fieldsOf(value));
  }

  /** A test may write its own migrations. Those on the class path are the same for a whole run. */
  private static List<String> stampsOf(Path location) throws IOException {
    Path folder =
        Files.isRegularFile(location) ? location.toAbsolutePath().resolveSibling("") : location;
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .map(Path::toFile)
          .filter(File::isFile)
          .map(file -> file + " " + file.length() + " " + file.lastModified())
          .sorted()
          .toList();
    }
  }
}
