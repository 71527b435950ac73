package dev.ensuite.helpers.kafka;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A committed record. Its bytes are read as UTF-8; use an ordinary consumer for other formats.
 *
 * @param partition the partition's number
 * @param key null if it has none
 * @param value null for a tombstone
 * @param headers the last value of each name, which may be null
 */
public record KafkaRecord(
    int partition,
    @Nullable String key,
    @Nullable String value,
    Map<String, @Nullable String> headers) {}
