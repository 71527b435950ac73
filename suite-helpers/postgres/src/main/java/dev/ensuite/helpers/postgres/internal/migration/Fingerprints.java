package dev.ensuite.helpers.postgres.internal.migration;

import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells when a tool's migrations give the same database as in an earlier run. Null is never. */
final class Fingerprints {
  private static final Pattern CODE =
      Pattern.compile("\\b(customChange|customPrecondition|executeCommand|runWith)\\b");
  private static final Pattern REFERENCE =
      Pattern.compile(
          "\\b(?:file|path|value[BC]lobFile)\"?\\s*[=:]\\s*[\"']?(?:classpath:)?/?([^\\s\"',}]+?)/?[\\s\"',}]");

  private Fingerprints() {}

  /** A Java migration may call any code. */
  static @Nullable String ofFlyway(Location location, Object identity) {
    return location.entries().stream().anyMatch(entry -> entry.path.endsWith(".class"))
        ? null
        : identity + " " + location.loader().getResource("org/flywaydb/core/Flyway.class");
  }

  /** It covers the folder of the change logs, so they must name nothing outside it. */
  static @Nullable String ofLiquibase(Location given, Object identity) throws IOException {
    String parent = given.given().replaceFirst("[/\\\\]?[^/\\\\:]*$", "");
    if (given.isOneFile() && parent.matches("(\\w+:)?\\.?")) {
      return null;
    }
    Location folder = given.isOneFile() ? Location.read(parent) : given;
    StringBuilder all =
        new StringBuilder(identity + " " + given.loader().getResource("liquibase/Liquibase.class"));
    for (Entry entry : folder.entries()) {
      String text = entry.roughText();
      all.append(entry.path).append(Digests.of(text));
      if (ChangeLogs.isOne(entry)
          && (CODE.matcher(text).find()
              || !REFERENCE
                  .matcher(text + " ")
                  .results()
                  .allMatch(found -> isIn(folder, entry, found.group(1))))) {
        return null;
      }
    }
    return all.toString();
  }

  private static boolean isIn(Location folder, Entry log, String reference) {
    return !reference.contains("..")
        && folder.entries().stream()
            .filter(entry -> Location.isRead(entry.path))
            .anyMatch(
                entry ->
                    (entry.path + "/").startsWith(log.folder() + reference + "/")
                        || ("/" + entry.shown + "/").contains("/" + reference + "/"));
  }
}
