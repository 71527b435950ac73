package dev.ensuite.helpers.kafka.internal.broker;

import dev.ensuite.helpers.kafka.internal.model.Entry;
import dev.ensuite.helpers.kafka.internal.model.Group;
import dev.ensuite.helpers.kafka.internal.model.Slot;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.kafka.internal.model.Topic;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.GroupNotEmptyException;

/**
 * Puts a broker in a state, which may come from another. Groups that have members go on as they
 * are.
 */
record Restore(Node node, State target) {
  void run() throws Exception {
    State now = node.read();
    if (!now.transactions().isEmpty()) {
      node.abort(now.transactions());
      now = node.read();
    }
    State wanted = target;
    for (Map.Entry<String, Topic> topic : now.topics().entrySet()) {
      // A consumer would take long to find its topic again.
      if (!target.topics().containsKey(topic.getKey()) && now.isBeingRead(topic.getKey())) {
        wanted = wanted.with(topic.getKey(), topic.getValue().emptied());
      }
    }
    boolean moved = writeTopics(now.topics(), wanted.topics());
    State shaped = moved ? node.read() : now;
    boolean appended = false;
    for (Map.Entry<String, Topic> topic : wanted.topics().entrySet()) {
      for (int number = 0; number < topic.getValue().partitions().size(); number++) {
        Slot slot = new Slot(topic.getKey(), number);
        appended |= writeRecords(slot, shaped.entries(slot), wanted.entries(slot));
      }
    }
    writeOffsets(appended ? node.read() : shaped);
  }

  /** Returns whether it has changed any. */
  private boolean writeTopics(Map<String, Topic> now, Map<String, Topic> wanted) throws Exception {
    List<String> surplus = new ArrayList<>(now.keySet());
    List<NewTopic> missing = new ArrayList<>();
    Map<ConfigResource, Collection<AlterConfigOp>> configs = new HashMap<>();
    wanted.forEach(
        (name, topic) -> {
          Topic has = now.get(name);
          if (has == null || has.partitions().size() != topic.partitions().size()) {
            missing.add(
                new NewTopic(name, topic.partitions().size(), (short) 1).configs(topic.config()));
          } else if (surplus.remove(name) && !has.config().equals(topic.config())) {
            configs.put(
                new ConfigResource(ConfigResource.Type.TOPIC, name),
                way(has.config(), topic.config()));
          }
        });
    if (!surplus.isEmpty()) {
      node.closeProducer();
      node.admin.deleteTopics(surplus).all().get();
    }
    if (!missing.isEmpty()) {
      node.admin.createTopics(missing).all().get();
    }
    if (!configs.isEmpty()) {
      node.admin.incrementalAlterConfigs(configs).all().get();
    }
    return !surplus.isEmpty() || !missing.isEmpty() || !configs.isEmpty();
  }

  private static List<AlterConfigOp> way(Map<String, String> from, Map<String, String> to) {
    return Stream.concat(from.keySet().stream(), to.keySet().stream())
        .distinct()
        .map(
            key ->
                new AlterConfigOp(
                    new ConfigEntry(key, to.get(key)),
                    to.containsKey(key) ? AlterConfigOp.OpType.SET : AlterConfigOp.OpType.DELETE))
        .toList();
  }

  /** Returns whether it had to send any again. */
  private boolean writeRecords(Slot slot, List<Entry> now, List<Entry> wanted) throws Exception {
    Log log = node.log(slot.topic(), slot.partition());
    if (!wanted.isEmpty()
        && Topic.startsWith(now, wanted)
        && log.keepUpTo(now.get(wanted.size() - 1).offset())) {
      return false;
    }
    log.clear();
    for (Future<?> sent :
        wanted.stream().<Future<?>>map(entry -> node.send(slot.topic(), entry)).toList()) {
      sent.get();
    }
    return !wanted.isEmpty();
  }

  private void writeOffsets(State now) throws Exception {
    Set<String> ids = new TreeSet<>(now.groups().keySet());
    ids.addAll(target.groups().keySet());
    for (String id : ids) {
      Group has = now.groups().get(id);
      Group wanted = target.groups().get(id);
      Map<Slot, Long> offsets = wanted == null ? Map.of() : translated(wanted.committed(), now);
      try {
        if (has == null
            || (has.members().isEmpty() && (wanted == null || !has.committed().equals(offsets)))) {
          node.groups().set(id, has != null, offsets);
        }
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof GroupNotEmptyException)) {
          throw e; // that one only says that a consumer has joined meanwhile
        }
      }
    }
  }

  /** Returns the offsets at which as many records have been read here. */
  private Map<Slot, Long> translated(Map<Slot, Long> committed, State now) throws Exception {
    Map<Slot, Long> offsets = new HashMap<>();
    for (Map.Entry<Slot, Long> each : committed.entrySet()) {
      Slot slot = each.getKey();
      int read =
          (int)
              target.entries(slot).stream()
                  .filter(entry -> entry.offset() < each.getValue())
                  .count();
      if (target.topics().containsKey(slot.topic())) {
        offsets.put(
            slot,
            read == 0
                ? node.log(slot.topic(), slot.partition()).start()
                : now.entries(slot).get(read - 1).offset() + 1);
      }
    }
    return offsets;
  }
}
