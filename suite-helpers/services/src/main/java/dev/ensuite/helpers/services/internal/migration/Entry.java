package dev.ensuite.helpers.services.internal.migration;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.SqlDialect;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.io.StringReader;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A file at a location. */
final class Entry {
  /** From the location, with forward slashes. */
  final String path;

  /** As messages name it. */
  final String shown;

  final SqlDialect dialect;

  private final byte[] bytes;
  private @Nullable SqlScript decoded;

  /** The bytes are left out of a kind of file that no tool reads. */
  Entry(SqlDialect dialect, String path, String shown, byte[] bytes) {
    this.dialect = dialect;
    this.path = path;
    this.shown = shown;
    this.bytes = bytes;
  }

  String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Empty, or with a slash at its end. */
  String folder() {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  boolean isSql() {
    return path.toLowerCase(Locale.ROOT).endsWith(".sql");
  }

  SqlScript sql() {
    if (decoded == null) {
      decoded = Encodings.decode(dialect, shown, bytes);
    }
    return decoded;
  }

  /** Good for finding ASCII in, whatever the encoding. */
  String roughText() {
    try {
      return sql().text();
    } catch (IllegalArgumentException e) {
      return new String(bytes, ISO_8859_1);
    }
  }

  /** A quick look at its start, without decoding it. {@code word} is in lower case. */
  boolean mayMention(String word) {
    String start = new String(bytes, 0, Math.min(bytes.length, 1000), ISO_8859_1);
    return start.toLowerCase(Locale.ROOT).contains(word) || start.indexOf(0) >= 0;
  }

  void addTo(MessageDigest digest) {
    digest.update((shown + " " + bytes.length + " ").getBytes(UTF_8));
    digest.update(bytes);
  }

  Map<String, String> properties() {
    Properties properties = new Properties();
    Actions.unchecked(
        "Cannot read " + shown,
        () -> {
          // Flyway takes a backslash as itself, unless it continues a line.
          properties.load(new StringReader(roughText().replaceAll("\\\\(?!\n)", "\\\\\\\\")));
          return properties;
        });
    Map<String, String> sorted = new TreeMap<>();
    properties.forEach((key, value) -> sorted.put((String) key, ((String) value).strip()));
    return sorted;
  }

  @Override
  public String toString() {
    return shown;
  }
}
