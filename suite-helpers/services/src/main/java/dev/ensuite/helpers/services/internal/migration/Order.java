package dev.ensuite.helpers.services.internal.migration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The order in which scripts run.
 *
 * @param guessed those for which only their names decided it
 */
record Order(List<Entry> scripts, List<Entry> guessed) {
  private static final Pattern SCHEMA =
      Pattern.compile("(?i)(^|[^a-z])(schemas?|structure|ddl|tables?)([^a-z]|$)");
  private static final Pattern DATA =
      Pattern.compile("(?i)(^|[^a-z])((test)?data|seeds?|fixtures?|import|inserts?|dml)([^a-z]|$)");
  private static final Pattern WRITES_ROWS =
      Pattern.compile("(?i)(^|;)\\s*+(INSERT|REPLACE|COPY|UPDATE|DELETE|MERGE|TRUNCATE)\\b");
  private static final Pattern DEFINES = Pattern.compile("(?i)(^|;)\\s*+(CREATE|DO)\\b");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  static Order of(List<Entry> scripts, boolean myBatis) {
    List<Entry> versioned = new ArrayList<>();
    List<Entry> others = new ArrayList<>();
    List<Entry> all = new ArrayList<>();
    for (Entry script : scripts) {
      boolean first = myBatis && script.name().equals("bootstrap.sql");
      (first ? all : Version.of(script).isNone() ? others : versioned).add(script);
    }
    Comparator<Entry> byName = Comparator.comparing(entry -> padded(entry.path));
    if (restartsInEachFolder(versioned)) {
      versioned.sort(
          Comparator.comparing((Entry entry) -> padded(entry.folder()))
              .thenComparing(entry -> Version.of(entry))
              .thenComparing(byName));
      dataLast(versioned, Entry::folder);
    } else {
      versioned.sort(
          Comparator.comparing((Entry entry) -> Version.of(entry)).thenComparing(byName));
    }
    // Flyway orders repeatable migrations by their description, in which _ is a space.
    others.sort(
        Comparator.comparing(
            entry ->
                entry.name().startsWith("R__")
                    ? entry.name().replace('_', ' ').replaceFirst("(?i)\\.sql$", "")
                    : entry.path));
    dataLast(others, entry -> entry.path);
    all.addAll(versioned);
    all.addAll(others);
    others.removeIf(entry -> entry.name().startsWith("R__"));
    boolean plain =
        others.size() < 2
            || (others.size() == 2
                && !isData(others.get(0), others.get(0).path)
                && isData(others.get(1), others.get(1).path));
    return new Order(all, plain ? List.of() : others);
  }

  /**
   * Sqitch lists its changes in a plan. One that is reworked has its earlier script under a tag.
   */
  static List<Entry> ofSqitch(Entry plan, List<Entry> entries) {
    List<String> names =
        plan.roughText()
            .lines()
            .map(line -> line.strip().replaceFirst("\\s.*", ""))
            .filter(name -> name.matches("[^%#].*"))
            .toList();
    List<Entry> scripts = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      List<String> later = names.subList(i + 1, names.size());
      List<String> tags =
          later.contains(name)
              ? later.stream().filter(tag -> tag.startsWith("@")).toList()
              : List.of("");
      if (!name.startsWith("@")) {
        scripts.add(
            tags.stream()
                .flatMap(
                    tag ->
                        entries.stream()
                            .filter(entry -> entry.path.equals("deploy/" + name + tag + ".sql")))
                .findFirst()
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            plan + " lists " + name + ", which has no script in deploy/.")));
      }
    }
    return scripts;
  }

  /** As in 1.0/01_a.sql and 1.1/01_b.sql, or schema/01_a.sql and data/01_b.sql. */
  private static boolean restartsInEachFolder(List<Entry> versioned) {
    Map<Version, String> folders = new HashMap<>();
    return versioned.stream()
        .filter(
            entry ->
                !Version.of(entry.name()).isNone()
                    && !Selection.FLYWAYS.matcher(entry.name()).matches())
        .filter(
            entry ->
                !Version.of(entry.folder()).isNone()
                    || SCHEMA.matcher(entry.folder()).find()
                    || DATA.matcher(entry.folder()).find())
        .anyMatch(
            entry ->
                !folders
                    .computeIfAbsent(Version.of(entry), key -> entry.folder())
                    .equals(entry.folder()));
  }

  /** Moves data to the end, unless it comes after the schema as it is. */
  private static void dataLast(List<Entry> scripts, Function<Entry, String> name) {
    int schemaEnd = -1;
    for (int i = 0; scripts.size() > 1 && i < scripts.size(); i++) {
      Entry script = scripts.get(i);
      if (!DATA.matcher(name.apply(script)).find()
          && (SCHEMA.matcher(name.apply(script)).find()
              || (schemaEnd < 0 && has(script, DEFINES)))) {
        schemaEnd = i;
      }
    }
    List<Entry> early = new ArrayList<>(scripts.subList(0, Math.max(0, schemaEnd)));
    early.removeIf(
        script -> !isData(script, name.apply(script)) || !Version.of(name.apply(script)).isNone());
    int at = scripts.size();
    while (at > schemaEnd + 1 && isData(scripts.get(at - 1), name.apply(scripts.get(at - 1)))) {
      at--;
    }
    scripts.addAll(at, early);
    early.forEach(scripts::remove);
  }

  private static boolean isData(Entry script, String name) {
    return !script.name().startsWith("R__")
        && has(script, WRITES_ROWS)
        && (!has(script, DEFINES) || (DATA.matcher(name).find() && !SCHEMA.matcher(name).find()));
  }

  private static boolean has(Entry script, Pattern statement) {
    return statement.matcher(script.dialect.outline(Sections.upPart(script.sql()))).find();
  }

  /** So that 2 sorts before 10. */
  private static String padded(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(digits -> String.format(Locale.ROOT, "%30s", digits.group()).replace(' ', '0'));
  }

  /** Says that the order is a guess, and how to give it. */
  String doubt() {
    return "The order of "
        + guessed.stream().map(entry -> entry.path).toList()
        + " cannot be known, as they have no versions, so they run as listed. To give it, number"
        + " them (01_, 02_), or name each in a migrate(...) call of its own.";
  }
}
