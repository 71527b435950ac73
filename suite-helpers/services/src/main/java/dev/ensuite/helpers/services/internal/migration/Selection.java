package dev.ensuite.helpers.services.internal.migration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What each file of a folder is for.
 *
 * @param scripts the SQL files that make the database, in no order
 * @param callbacks Flyway's, in no order
 * @param classes Flyway's migrations in Java
 */
record Selection(List<Entry> scripts, List<Entry> callbacks, List<Entry> classes) {
  private static final String NUMBER = "\\d+(?:[._]\\d+)*__";
  static final Pattern FLYWAYS = Pattern.compile("(?:[VB]" + NUMBER + "|R__).*");

  private static final Pattern CALLBACK =
      Pattern.compile(
          "((?:before|after)(?:Each)?(?:Migrate|Undo|Clean|Validate|Baseline|Repair|Info|Connect|Repeatables|Versioned|CreateSchema|Deploy|ReportGenerated)"
              + "(?:Statement)?(?:Error|Applied|OperationFinish)?|createSchema)(?:__.*)?\\.(?i:sql)");
  private static final Pattern UNDO =
      Pattern.compile(
          "(.*/)?U"
              + NUMBER
              + "[^/]*|(?i:(.*[./])?(down|undo|rollback)\\.sql|(.*/)?\\d+\\.undo\\.[^/]*|(.*/)?(down|undo|rollback|revert)s?/.*)");
  private static final Pattern MAY_BE_UNDO =
      Pattern.compile("(?i)(.*)[_-](down|undo|rollback)\\.sql");
  private static final Pattern UP = Pattern.compile("(?i).*[._-]up\\.sql");

  private static final Pattern RUNNABLE =
      Pattern.compile(
          "(?i).*\\.(sql\\..+|p?g?sql|plsql|plpgsql|ddl|dml|dump|go|py|rb|[cm]?js|ts|rs|php|exs|sh|ps1|bat|cmd|java|kts?|groovy|scala|clj|cs|class)");

  // Notes, files set aside, and classes that are a part or a test of a migration.
  private static final Pattern BESIDE_A_SCRIPT =
      Pattern.compile(
          "(?i).*(\\.(conf|md|bak|orig|swp|disabled|off|skip|ignore)|~)|.*(\\$.*|(?-i:Kt|Tests?|IT|Spec))\\.class");

  static Selection of(Location location) {
    List<Entry> entries = location.entries();
    Vendor vendor = location.vendor();
    Selection selection = new Selection(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (Entry entry : entries) {
      String name = entry.name();
      if (!entry.isSql()) {
        selection.addOther(entry);
      } else if (CALLBACK.matcher(name).matches()) {
        selection.callbacks.add(entry);
      } else if (!isUndo(entry, entries) && !isForAnother(entry, location)) {
        selection.scripts.add(entry);
      }
    }
    selection.refuseOtherDatabases(vendor);
    selection.refuseTwins();
    selection.applyBaseline();
    return selection;
  }

  static boolean isJavaMigration(Entry entry) {
    return FLYWAYS.matcher(entry.name()).matches()
        && entry.name().endsWith(".class")
        && !BESIDE_A_SCRIPT.matcher(entry.name()).matches();
  }

  static String event(Entry callback) {
    return callback.name().replaceFirst("(__.*)?\\.(?i:sql)$", "");
  }

  /** A name such as scale_down.sql is an undo script only beside the script that it undoes. */
  private static boolean isUndo(Entry entry, List<Entry> all) {
    Matcher undo = MAY_BE_UNDO.matcher(entry.path);
    if (UNDO.matcher(entry.path).matches() || !undo.matches()) {
      return UNDO.matcher(entry.path).matches();
    }
    Version version = Version.of(entry);
    Set<String> partners =
        Set.of(".sql", "_up.sql", "-up.sql").stream()
            .map(ending -> (undo.group(1) + ending).toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    return all.stream()
        .anyMatch(
            other ->
                partners.contains(other.path.toLowerCase(Locale.ROOT))
                    || (!version.isNone()
                        && UP.matcher(other.path).matches()
                        && Version.of(other).equals(version)));
  }

  private void addOther(Entry entry) {
    String name = entry.name();
    boolean flyways = FLYWAYS.matcher(name).matches();
    if (BESIDE_A_SCRIPT.matcher(name).matches()) {
      return;
    }
    if (isJavaMigration(entry)) {
      classes.add(entry);
    } else if (flyways || (RUNNABLE.matcher(name).matches() && !Version.of(entry).isNone())) {
      throw new IllegalArgumentException(
          entry
              + " looks like a migration, and would not be run. "
              + (flyways && name.matches(".*\\.(java|kt|groovy|scala)")
                  ? "Name its package on the class path, where Flyway finds the compiled class."
                  : "If it is SQL, end its name in .sql. If it is code, call its tool in"
                      + " migrate(source -> ...), or load a dump. Otherwise move it away."));
    }
  }

  /** Spring Boot's schema-h2.sql and the like. One for MariaDB wins over its twin for MySQL. */
  private static boolean isForAnother(Entry script, Location location) {
    String name = script.name();
    return name.matches("(schema|data)-" + location.vendor().otherNames() + "\\.sql")
        || (name.matches("(schema|data)-mysql\\.sql")
            && location.entries().stream()
                .anyMatch(twin -> twin.name().equals(name.replace("mysql", "mariadb"))));
  }

  private void refuseOtherDatabases(Vendor vendor) {
    Entry ours = find("(?i)(.*/)?" + vendor.ownNames() + "/.*");
    Entry other = find("(?i)(.*/)?" + vendor.otherNames() + "/.*");
    if (ours != null && other != null) {
      throw new IllegalArgumentException(
          ours
              + " and "
              + other
              + " are for different databases. Name "
              + vendor.name()
              + "'s folder alone.");
    }
  }

  private @Nullable Entry find(String path) {
    return scripts.stream().filter(entry -> entry.path.matches(path)).findFirst().orElse(null);
  }

  /** Other schemes than Flyway's let files share a number, such as a date. */
  private void refuseTwins() {
    Map<List<Object>, Entry> seen = new HashMap<>();
    for (Entry entry : versioned()) {
      Entry twin = seen.put(List.of(entry.name().charAt(0), Version.of(entry)), entry);
      if (twin != null) {
        throw new IllegalArgumentException(
            twin + " and " + entry + " have the same version. Renumber one of them.");
      }
    }
  }

  /** The latest B file stands for all that goes before it. */
  private void applyBaseline() {
    versioned().stream()
        .filter(entry -> entry.name().startsWith("B"))
        .max(Comparator.comparing(Version::of))
        .ifPresent(
            baseline -> {
              List<Entry> covered = new ArrayList<>(versioned());
              covered.removeIf(
                  entry ->
                      entry == baseline || Version.of(entry).compareTo(Version.of(baseline)) > 0);
              scripts.removeAll(covered);
              classes.removeAll(covered);
            });
  }

  private List<Entry> versioned() {
    return Stream.concat(scripts.stream(), classes.stream())
        .filter(entry -> FLYWAYS.matcher(entry.name()).matches() && !entry.name().startsWith("R"))
        .toList();
  }
}
