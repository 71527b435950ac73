package dev.ensuite.helpers.kafka.internal.copies;

import static java.util.Objects.requireNonNull;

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
    return in(state, own, (client, names, offset) -> false);
  }

  /** Leaves out the records that have been taken, whether they are committed or not. */
  List<String> in(State state, Predicate<String> own, Polling polling) {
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
              members.forEach(
                  (member, slots) -> {
                    for (Slot slot : slots) {
                      long committed = group.committed().getOrDefault(slot, 0L);
                      List<Entry> left =
                          fresh.getOrDefault(slot, List.of()).stream()
                              .filter(entry -> entry.offset() >= committed)
                              .toList();
                      if (!left.isEmpty()
                          && !polling.isPast(
                              group.clientIds().getOrDefault(member, ""),
                              List.of(
                                  slot,
                                  new Slot(
                                      requireNonNull(state.topics().get(slot.topic())).id(),
                                      slot.partition())),
                              left.get(left.size() - 1).offset())) {
                        behind.add(
                            "the group "
                                + Messages.quoted(id)
                                + " has a lag of "
                                + left.size()
                                + " on "
                                + slot);
                      }
                    }
                  });
            });
    state.transactions().stream()
        .filter(own.negate())
        .forEach(id -> behind.add("the transaction " + Messages.quoted(id) + " is open"));
    return behind;
  }

  /** Tells whether a client has polled again since it was given the records up to an offset. */
  @FunctionalInterface
  interface Polling {
    boolean isPast(String clientId, List<Slot> names, long offset);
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
