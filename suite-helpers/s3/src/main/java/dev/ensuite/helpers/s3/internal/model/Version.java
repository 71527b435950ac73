package dev.ensuite.helpers.s3.internal.model;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One version of an object.
 *
 * @param id {@link #NO_ID} unless its bucket had versioning on
 * @param content null for a delete marker
 * @param attributes by the names that S3's API has for them, such as {@code ContentType}
 */
public record Version(
    String id,
    @Nullable Content content,
    Instant modified,
    Map<String, Object> attributes,
    Map<String, String> tags) {
  public static final String NO_ID = "null";

  public static Version of(
      @Nullable Content content, Map<String, Object> attributes, Map<String, String> tags) {
    return new Version(
        NO_ID, content, Instant.now().truncatedTo(ChronoUnit.SECONDS), attributes, tags);
  }

  public boolean isMarker() {
    return content == null;
  }

  public Content bytes() {
    return requireNonNull(content);
  }

  Version withId(String other) {
    return new Version(other, content, modified, attributes, tags);
  }

  public Version withTags(Map<String, String> others) {
    return new Version(id, content, modified, attributes, others);
  }

  public Version with(String attribute, Object value) {
    Map<String, Object> more = new HashMap<>(attributes);
    more.put(attribute, value);
    return new Version(id, content, modified, more, tags);
  }
}
