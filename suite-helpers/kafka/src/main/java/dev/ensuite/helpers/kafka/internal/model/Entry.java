package dev.ensuite.helpers.kafka.internal.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One record. Bytes are held one to a character.
 *
 * @param headers names and values in turn; a value may be null
 */
public record Entry(
    int partition,
    long offset,
    long timestamp,
    @Nullable String key,
    @Nullable String value,
    List<@Nullable String> headers)
    implements Serializable {
  public static Entry of(@Nullable String key, @Nullable String value) {
    return new Entry(
        -1,
        -1,
        -1,
        key == null ? null : new String(key.getBytes(UTF_8), ISO_8859_1),
        value == null ? null : new String(value.getBytes(UTF_8), ISO_8859_1),
        List.of());
  }

  public static @Nullable String text(@Nullable String bytes) {
    return bytes == null ? null : new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  /** A copy has other offsets, and may have other times. */
  public boolean isLike(Entry other) {
    return Objects.equals(key, other.key)
        && Objects.equals(value, other.value)
        && headers.equals(other.headers);
  }

  public Map<String, @Nullable String> headerTexts() {
    Map<String, @Nullable String> texts = new LinkedHashMap<>();
    for (int i = 0; i < headers.size(); i += 2) {
      texts.put(headers.get(i), text(headers.get(i + 1)));
    }
    return Collections.unmodifiableMap(texts);
  }
}
