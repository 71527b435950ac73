package dev.ensuite.helpers.kafka.internal.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * All that a broker holds.
 *
 * @param transactions the ids of those that are open
 */
public record State(
    SortedMap<String, Topic> topics, Map<String, Group> groups, List<String> transactions)
    implements Serializable {
  public static final State EMPTY = new State(new TreeMap<>(), Map.of(), List.of());

  public State with(String name, Topic topic) {
    SortedMap<String, Topic> more = new TreeMap<>(topics);
    more.put(name, topic);
    return new State(more, groups, transactions);
  }

  /** Returns the same topics, with no record and no group. */
  public State emptied() {
    SortedMap<String, Topic> empty = new TreeMap<>(topics);
    empty.replaceAll((name, topic) -> topic.emptied());
    return new State(empty, Map.of(), List.of());
  }

  /** Whether a member of a group has one of the topic's partitions. */
  public boolean isBeingRead(String topic) {
    return groups.values().stream()
        .flatMap(group -> group.members().values().stream())
        .flatMap(List::stream)
        .anyMatch(slot -> slot.topic().equals(topic));
  }

  public List<Entry> entries(Slot slot) {
    Topic topic = topics.get(slot.topic());
    return topic == null ? List.of() : topic.partition(slot.partition());
  }

  /**
   * Returns a topic's records that the earlier state lacks: by time, and in each partition's own
   * order.
   */
  public List<Entry> addedSince(State earlier, String name) {
    Topic topic = topics.get(name);
    SortedMap<Long, List<Entry>> byTime = new TreeMap<>();
    for (int i = 0; topic != null && i < topic.partitions().size(); i++) {
      List<Entry> now = topic.partition(i);
      List<Entry> before = earlier.entries(new Slot(name, i));
      long time = Long.MIN_VALUE;
      for (Entry entry :
          Topic.startsWith(now, before) ? now.subList(before.size(), now.size()) : now) {
        time = Math.max(time, entry.timestamp());
        byTime.computeIfAbsent(time, any -> new ArrayList<>()).add(entry);
      }
    }
    return byTime.values().stream().flatMap(List::stream).toList();
  }

  /** Returns the topics that differ. A client creates an empty one merely by asking for it. */
  public List<String> changedSince(State earlier) {
    return Stream.concat(topics.keySet().stream(), earlier.topics.keySet().stream())
        .distinct()
        .filter(
            name -> {
              Topic now = topics.get(name);
              Topic before = earlier.topics.get(name);
              return now == null || (before == null ? !now.isEmpty() : !now.isLike(before));
            })
        .toList();
  }
}
