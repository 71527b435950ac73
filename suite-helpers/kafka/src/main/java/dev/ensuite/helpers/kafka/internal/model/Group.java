package dev.ensuite.helpers.kafka.internal.model;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * A consumer group.
 *
 * @param stable false while its partitions are being handed out
 * @param members each member's id, with its partitions
 */
public record Group(
    boolean stable,
    Map<String, List<Slot>> members,
    Map<String, String> clientIds,
    Map<Slot, Long> committed)
    implements Serializable {}
