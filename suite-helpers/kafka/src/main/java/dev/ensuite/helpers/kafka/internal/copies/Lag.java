package dev.ensuite.helpers.kafka.internal.copies;

import dev.ensuite.helpers.kafka.internal.model.Entry;
import dev.ensuite.helpers.kafka.internal.model.Slot;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * Tells whether the consumers that outlive a test have dealt with its records. Safe on any thread.
 */
final class Lag {
  /** For each topic id and partition, the last offset that has been waited for. */
  private final Map<Slot, Long> awaited = new ConcurrentHashMap<>();

  /**
   * Returns a phrase on each group that is behind. Clients that are {@code own} end with the test.
   */
  List<String> in(State state, Predicate<String> own) {
    Map<Slot, List<Entry>> fresh = fresh(state);
    List<String> behind = new ArrayList<>();
    state
        .groups()
        .forEach(
            (id, group) -> {
              Map<String, List<Slot>> members = new TreeMap<>(group.members());
              members.keySet().removeIf(own);
              if (!members.isEmpty() && !group.stable() && !fresh.isEmpty()) {
                behind.add("the group " + Messages.quoted(id) + " is still rebalancing");
              }
              members.values().stream()
                  .flatMap(List::stream)
                  .forEach(
                      slot -> {
                        long committed = group.committed().getOrDefault(slot, 0L);
                        long lag =
                            fresh.getOrDefault(slot, List.of()).stream()
                                .filter(entry -> entry.offset() >= committed)
                                .count();
                        if (lag > 0) {
                          behind.add(
                              "the group "
                                  + Messages.quoted(id)
                                  + " has a lag of "
                                  + lag
                                  + " on "
                                  + slot);
                        }
                      });
            });
    state.transactions().stream()
        .filter(own.negate())
        .forEach(id -> behind.add("the transaction " + Messages.quoted(id) + " is open"));
    return behind;
  }

  private Map<Slot, List<Entry>> fresh(State state) {
    Map<Slot, List<Entry>> fresh = new HashMap<>();
    state
        .topics()
        .forEach(
            (name, topic) ->
                topic.partitions().stream()
                    .flatMap(List::stream)
                    .filter(
                        entry ->
                            entry.offset()
                                > awaited.getOrDefault(
                                    new Slot(topic.id(), entry.partition()), -1L))
                    .forEach(
                        entry ->
                            fresh
                                .computeIfAbsent(
                                    new Slot(name, entry.partition()), any -> new ArrayList<>())
                                .add(entry)));
    return fresh;
  }

  /** No later test waits for these records. */
  void forget(State state) {
    state
        .topics()
        .values()
        .forEach(
            topic ->
                topic.partitions().stream()
                    .flatMap(List::stream)
                    .forEach(
                        entry ->
                            awaited.merge(
                                new Slot(topic.id(), entry.partition()),
                                entry.offset(),
                                Math::max)));
  }
}
