package dev.ensuite.helpers.services.internal.migration;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.SqlDialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * Tells whether a location's migrations give the same database as in an earlier run. It hashes the
 * files without parsing them, which takes longer than starting a server.
 */
public final class Fingerprints {
  private static final Pattern CODE =
      Pattern.compile("\\b(customChange|customPrecondition|executeCommand|runWith)\\b");
  private static final Pattern REFERENCE =
      Pattern.compile(
          "\\b(?:file|path|value[BC]lobFile)\"?\\s*[=:]\\s*[\"']?(?:classpath:)?/?([^\\s\"',}]+?)/?[\\s\"',}]");

  private Fingerprints() {}

  /** Covers all but the run's configuration. Returns nothing if the files do not tell. */
  public static Optional<String> of(SqlDialect dialect, String given) throws IOException {
    Location location = Location.read(dialect, given);
    if (location.isOneFile() && isChangeLog(location.entries().get(0))) {
      // What it includes lies round it.
      String folder = given.replaceFirst("[/\\\\]?[^/\\\\:]*$", "");
      if (folder.matches("(\\w+:)?\\.?")) {
        return Optional.empty();
      }
      location = Location.read(dialect, folder);
    }
    MessageDigest digest = Digests.sha256();
    for (Entry entry : location.entries()) {
      // A Java migration may call any code.
      if (entry.path.endsWith(".class")
          || (isChangeLog(entry) && !isSelfContained(location, entry))) {
        return Optional.empty();
      }
      entry.addTo(digest);
    }
    List<Object> more = new ArrayList<>(List.of(given));
    for (String tool :
        List.of(
            "org.flywaydb.core.Flyway",
            location.vendor().flywayClasses("DatabaseType").get(0),
            "liquibase.Liquibase")) {
      more.add(String.valueOf(location.loader().getResource(tool.replace('.', '/') + ".class")));
    }
    for (Map.Entry<String, String> variable : new TreeMap<>(System.getenv()).entrySet()) {
      if (variable.getKey().startsWith("FLYWAY_")) {
        more.add(variable);
      }
    }
    Path settings = Path.of(FlywayFolder.CONFIG_FILE);
    digest.update(Files.isRegularFile(settings) ? Files.readAllBytes(settings) : new byte[0]);
    return Optional.of(HexFormat.of().formatHex(digest.digest(more.toString().getBytes(UTF_8))));
  }

  private static boolean isChangeLog(Entry entry) {
    return (!entry.isSql() || entry.mayMention("liquibase")) && ChangeLogs.isOne(entry);
  }

  private static boolean isSelfContained(Location folder, Entry log) {
    String text = log.roughText();
    return !CODE.matcher(text).find()
        && REFERENCE
            .matcher(text + " ")
            .results()
            .allMatch(found -> isIn(folder, log, found.group(1)));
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
