package dev.ensuite.helpers.services.internal.migration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the Liquibase change logs to run, and whether they can do without Liquibase. */
record ChangeLogs(Location location, Function<String, Optional<String>> config) {
  private static final Pattern STRUCTURED = Pattern.compile("(?i).*\\.(xml|ya?ml|json)");
  private static final Pattern ROOT =
      Pattern.compile("<(\\w+:)?databaseChangeLog\\b|\\bdatabaseChangeLog[\"']?\\s*:");
  private static final Pattern FORMATTED = Pattern.compile("(?i)\\s*--\\s*liquibase\\s+formatted");
  private static final Pattern MASTER = Pattern.compile("(?i).*(master|root|main)[^/]*");

  // What makes a change log more than its SQL from top to bottom.
  private static final Pattern SQL_FEATURE =
      Pattern.compile(
          "(?im)^\\s*(--\\s*(precondition|property\\s|include|ignoreLines)|/\\*\\s*liquibase\\s+rollback"
              + "|--\\s*changeset\\s.*\\b(failOnError:false|ignore:true|runWith:|runOrder:))");
  private static final Pattern STRUCTURED_FEATURE =
      Pattern.compile("\\b(changeSet|property|preConditions|filter)\\b");

  static boolean isOne(Entry entry) {
    return entry.isSql()
        ? FORMATTED.matcher(entry.roughText()).lookingAt()
        : STRUCTURED.matcher(entry.path).matches() && ROOT.matcher(entry.roughText()).find();
  }

  Recipe step() {
    List<Entry> logs =
        location.entries().stream().filter(entry -> !entry.isSql() && isOne(entry)).toList();
    List<Entry> tops = logs.isEmpty() ? sqlInOrder() : tops(logs);
    Entry needy = needy(logs);
    Recipe plain =
        needy == null ? Scripts.inOrder(location, logs.isEmpty() ? tops : included(logs)) : null;
    if (!location.has("liquibase.Liquibase")) {
      if (plain == null) {
        throw new IllegalArgumentException(
            needy
                + " is a change log that Liquibase has to run. Add the test dependency"
                + " org.liquibase:liquibase-core.");
      }
      return plain;
    }
    String contexts = config.apply("liquibase.contexts").orElse("");
    List<Object> identity = new ArrayList<>(List.of("Liquibase", contexts, location.given()));
    location.entries().forEach(entry -> identity.add(entry.path + Digests.of(entry.roughText())));
    LiquibaseCall call = new LiquibaseCall(location, tops, contexts);
    return Recipe.ofFiles(
            identity,
            location,
            source ->
                Tool.watch(
                    "Liquibase",
                    location,
                    source,
                    counted -> {
                      call.run(counted);
                      return "";
                    }))
        .orElse(plain, "ran without Liquibase");
  }

  private List<Entry> sqlInOrder() {
    return location.isOneFile()
        ? location.entries()
        : Order.of(Selection.of(location).scripts(), false).scripts();
  }

  /** Returns the change logs that no other includes: the master, or a numbered series. */
  private List<Entry> tops(List<Entry> logs) {
    List<Entry> tops = new ArrayList<>(logs);
    tops.removeIf(log -> logs.stream().anyMatch(other -> other != log && includes(other, log)));
    List<Entry> masters =
        tops.stream().filter(log -> MASTER.matcher(log.name()).matches()).toList();
    if (tops.size() > 1 && masters.size() == 1) {
      tops.retainAll(masters);
    }
    if (tops.size() != 1
        && (tops.isEmpty() || tops.stream().anyMatch(log -> Version.of(log).isNone()))) {
      throw new IllegalArgumentException(
          "The order of the change logs "
              + (tops.isEmpty() ? logs : tops)
              + " cannot be known. Name the master change log instead of its folder.");
    }
    tops.sort(Comparator.comparing(log -> Version.of(log)));
    for (Entry entry : location.entries()) {
      boolean migration = isOne(entry) || (entry.isSql() && !Version.of(entry).isNone());
      if (migration
          && !tops.contains(entry)
          && logs.stream().noneMatch(log -> includes(log, entry))) {
        throw new IllegalArgumentException(
            entry
                + " looks like a migration, and no change log includes it. Include it, or name "
                + tops.get(0)
                + " instead of its folder.");
      }
    }
    return tops;
  }

  /** By name, or with includeAll by the name of one of its folders. */
  private static boolean includes(Entry log, Entry file) {
    String text = log.roughText();
    return text.contains(file.name())
        || (text.contains("includeAll")
            && file.path.startsWith(log.folder())
            && (!file.folder().equals(log.folder()) || !MASTER.matcher(file.name()).matches()));
  }

  private @Nullable Entry needy(List<Entry> logs) {
    for (Entry entry : location.entries()) {
      String text = isOne(entry) ? entry.roughText() : "";
      boolean more =
          entry.isSql()
              ? SQL_FEATURE.matcher(text).find()
                  || isForAnother(text)
                  || (text.contains("endDelimiter:") && text.matches("(?s).*\\n(/|GO)\\s*(\\n.*)?"))
              : STRUCTURED_FEATURE.matcher(text).find();
      if (more) {
        return entry;
      }
    }
    // A change log that only lists SQL files needs no tool if they are all here.
    boolean whole =
        logs.stream()
            .flatMap(
                log ->
                    Pattern.compile("[\\w.-]+\\.(sql|xml|ya?ml|json)\\b")
                        .matcher(log.roughText())
                        .results())
            .allMatch(
                name ->
                    location.entries().stream()
                        .anyMatch(entry -> entry.name().endsWith(name.group())));
    return logs.isEmpty() || (logs.size() == 1 && whole && !included(logs).isEmpty())
        ? null
        : logs.get(0);
  }

  private boolean isForAnother(String text) {
    return Pattern.compile(
            "(?im)^\\s*--\\s*changeset\\s.*\\bdbms:(?!" + location.vendor().ownNames() + ")")
        .matcher(text)
        .find();
  }

  private List<Entry> included(List<Entry> logs) {
    Entry log = logs.get(0);
    String text = log.roughText();
    return location.entries().stream()
        .filter(entry -> entry.isSql() && includes(log, entry))
        .sorted(
            Comparator.comparing(
                entry ->
                    text.contains(entry.name())
                        ? text.indexOf(entry.name())
                        : text.indexOf("includeAll")))
        .toList();
  }
}
