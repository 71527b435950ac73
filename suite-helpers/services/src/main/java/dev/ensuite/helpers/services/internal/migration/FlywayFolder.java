package dev.ensuite.helpers.services.internal.migration;

import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Messages;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether Flyway runs a folder of its kind: it does if it can, and must for some. */
final class FlywayFolder {
  static final String CONFIG_FILE = "flyway.conf";
  private static final String PLACEHOLDER = "flyway.placeholders.";
  private static final String REPLACEMENT = "flyway.placeholderReplacement";

  // What shapes the result. A URL, a user or other locations would lead away from our database.
  private static final List<String> TAKEN =
      Stream.of(
              "schemas",
              "defaultSchema",
              "createSchemas",
              "table",
              "initSql",
              "encoding",
              "target",
              "group",
              "mixed",
              "executeInTransaction",
              "placeholderPrefix",
              "placeholderSuffix",
              "placeholderReplacement")
          .map(name -> "flyway." + name)
          .toList();

  private final Location location;
  private final Selection selection;
  private final Function<String, Optional<String>> config;
  private final boolean present;
  private final Map<String, String> settings = new TreeMap<>();

  /** Each a sentence on something that only Flyway does. */
  private final List<String> needs = new ArrayList<>();

  private Placeholders.@Nullable Use leftAsText;

  FlywayFolder(Location location, Selection selection, Function<String, Optional<String>> config) {
    this.location = location;
    this.selection = selection;
    this.config = config;
    this.present = FlywayCall.isPresent(location);
  }

  static boolean isOne(Selection selection) {
    return !selection.classes().isEmpty()
        || selection.scripts().stream().anyMatch(FlywayFolder::isFlyways);
  }

  private static boolean isFlyways(Entry script) {
    return Selection.FLYWAYS.matcher(script.name()).matches()
        && Sections.of(script.roughText()) == null;
  }

  Recipe step() {
    readSettings();
    findNeeds();
    Optional<Entry> stranger =
        selection.scripts().stream().filter(script -> !isFlyways(script)).findFirst();
    if (!needs.isEmpty() && !present) {
      throw new IllegalArgumentException(
          needs.get(0) + ", so Flyway has to run it. " + location.vendor().addFlyway());
    }
    if (!needs.isEmpty() && stranger.isPresent()) {
      throw new IllegalArgumentException(
          needs.get(0)
              + ", so Flyway has to run the folder, and Flyway would not run "
              + stranger.get()
              + ". Name that file as in V2__add_items.sql, or move it to a migrate(...) call of its"
              + " own.");
    }
    Recipe plain = needs.isEmpty() ? warning(Scripts.of(location, selection)) : null;
    if (plain != null && (!present || stranger.isPresent() || hasFileRoot())) {
      return plain;
    }
    List<String> identity = new ArrayList<>(List.of("Flyway", settings.toString()));
    location.entries().forEach(entry -> identity.add(entry.path + Digests.of(entry.roughText())));
    FlywayCall call = new FlywayCall(location, selection, settings);
    return warning(Recipe.ofFiles(identity, location, source -> call.run(source)))
        .orElse(plain, "ran without Flyway");
  }

  private boolean hasFileRoot() {
    return location.roots().stream().anyMatch(Location.Root::isFile);
  }

  private Recipe warning(Recipe step) {
    Placeholders.Use use = leftAsText;
    return use == null
        ? step
        : Recipe.ofFiles(
            step.identity(),
            location,
            source -> {
              step.code().run(source);
              Messages.warn(use.place() + ": " + use.written() + " is left as text. " + mend(use));
            });
  }

  private static String mend(Placeholders.Use use) {
    return "Give it a value as "
        + PLACEHOLDER
        + use.name()
        + ", in junit-platform.properties or in a flyway.conf in the folder. If it is no"
        + " placeholder, set "
        + REPLACEMENT
        + "=false there.";
  }

  /** From the working directory, the folder and the run, of which the later wins. */
  private void readSettings() {
    Path project = Path.of(CONFIG_FILE);
    if (present && Files.isRegularFile(project)) {
      take(
          new Entry(
              location.dialect(),
              CONFIG_FILE,
              CONFIG_FILE,
              Actions.unchecked("Cannot read " + CONFIG_FILE, () -> Files.readAllBytes(project))));
    }
    location.entries().stream()
        .filter(entry -> entry.name().equals(CONFIG_FILE))
        .forEach(this::take);
    TAKEN.forEach(key -> config.apply(key).ifPresent(value -> settings.put(key, value)));
    Stream.of("schemas", "defaultSchema", "initSql", "encoding", "target")
        .map(name -> "flyway." + name)
        .filter(
            key ->
                settings.containsKey(key)
                    && !settings.get(key).matches("(?i)public|utf-?8|latest|"))
        .forEach(key -> needs.add("'" + location.given() + "' is configured with " + key));
  }

  private void take(Entry file) {
    file.properties()
        .forEach(
            (key, value) -> {
              if (TAKEN.contains(key) || key.startsWith(PLACEHOLDER)) {
                settings.put(key, value);
              }
            });
  }

  private void findNeeds() {
    selection.classes().forEach(type -> needs.add(type + " is a Java migration"));
    selection.callbacks().stream()
        .filter(callback -> Selection.event(callback).endsWith("MigrateStatement"))
        .forEach(callback -> needs.add(callback + " is a callback for each statement"));
    List<Placeholders.Use> uses = new ArrayList<>();
    for (Entry script :
        Stream.concat(selection.scripts().stream(), selection.callbacks().stream()).toList()) {
      Map<String, String> own = new TreeMap<>();
      location.entries().stream()
          .filter(entry -> entry.shown.equals(script.shown + ".conf"))
          .forEach(file -> own.putAll(file.properties()));
      String replaces =
          own.getOrDefault("placeholderReplacement", settings.getOrDefault(REPLACEMENT, "true"));
      if (!replaces.equalsIgnoreCase("false")) {
        uses.addAll(
            Placeholders.in(
                script,
                settings.getOrDefault("flyway.placeholderPrefix", "${"),
                settings.getOrDefault("flyway.placeholderSuffix", "}")));
      }
      own.keySet().removeAll(List.of("executeInTransaction", "placeholderReplacement"));
      own.values().removeIf(value -> value.matches("(?i)utf-?8"));
      own.keySet().forEach(key -> needs.add(script + ".conf sets " + key));
    }
    judge(uses);
  }

  private void judge(List<Placeholders.Use> uses) {
    boolean any = false;
    for (Placeholders.Use use : uses) {
      if (hasValue(use.name())) {
        any = true;
        needs.add(use.place() + " has the placeholder " + use.written());
      } else if (use.certain()) {
        throw new IllegalArgumentException(
            use.place()
                + ": Flyway's placeholder "
                + use.written()
                + " has no value. "
                + mend(use)
                + (present ? "" : " Flyway fills it in. " + location.vendor().addFlyway()));
      } else if (leftAsText == null) {
        leftAsText = use;
      }
    }
    if (any) {
      leftAsText = null; // Flyway refuses it
    } else {
      settings.put(REPLACEMENT, "false");
    }
  }

  private boolean hasValue(String name) {
    String key = PLACEHOLDER + name;
    config
        .apply(key)
        .or(
            () ->
                Optional.ofNullable(
                    System.getenv("FLYWAY_PLACEHOLDERS_" + name.toUpperCase(Locale.ROOT))))
        .ifPresent(value -> settings.put(key, value));
    return name.startsWith("flyway:") || settings.keySet().stream().anyMatch(key::equalsIgnoreCase);
  }
}
