package dev.ensuite.helpers.s3.internal.model;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a bucket has besides its objects.
 *
 * @param settings by the names of S3's subresources, such as {@code versioning} and {@code cors}
 */
public record Bucket(Instant created, Map<String, String> settings) {
  public static final String VERSIONING = "versioning";

  public static Bucket fresh() {
    return new Bucket(Instant.now(), Map.of());
  }

  public static boolean isLegalName(String name) {
    return name.matches("(?![\\d.]+$|.*\\.\\.)[a-z\\d][a-z\\d.-]{1,61}[a-z\\d]|\\d{3,63}");
  }

  /** Null removes the setting. */
  public Bucket with(String setting, @Nullable String value) {
    Map<String, String> changed = new HashMap<>(settings);
    changed.compute(setting, (any, old) -> value);
    return new Bucket(created, changed);
  }
}
