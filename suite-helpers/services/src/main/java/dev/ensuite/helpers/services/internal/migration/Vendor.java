package dev.ensuite.helpers.services.internal.migration;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What tools and folders call a kind of database. */
record Vendor(String name) {
  private static final List<String> NAMES =
      List.of(
          "postgres(?:ql)?",
          "mysql|mariadb",
          "h2",
          "hsqldb",
          "sqlite3?",
          "oracle",
          "sqlserver|mssql",
          "db2",
          "derby");

  private String lower() {
    return name.toLowerCase(Locale.ROOT);
  }

  /** A pattern. */
  String ownNames() {
    return "(?:"
        + NAMES.stream().filter(lower()::matches).findAny().orElse(Pattern.quote(lower()))
        + ")";
  }

  /** A pattern. */
  String otherNames() {
    return NAMES.stream()
        .filter(names -> !lower().matches(names))
        .collect(joining("|", "(?:", ")"));
  }

  /** Most databases' parts have left Flyway's core, so a class has a newer name and an older. */
  List<String> flywayClasses(String ending) {
    return Stream.of("org.flywaydb.database.", "org.flywaydb.core.internal.database.")
        .map(start -> start + lower() + "." + name + ending)
        .toList();
  }

  String addFlyway() {
    return "Add the test dependencies org.flywaydb:flyway-core and org.flywaydb:flyway-"
        + (lower().matches("mysql|sqlserver") ? "" : "database-")
        + lower()
        + ".";
  }
}
