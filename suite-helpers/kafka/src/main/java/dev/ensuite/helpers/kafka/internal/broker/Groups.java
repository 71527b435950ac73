package dev.ensuite.helpers.kafka.internal.broker;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.kafka.internal.model.Group;
import dev.ensuite.helpers.kafka.internal.model.Slot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsResult;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsResult;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListGroupsOptions;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** A broker's consumer groups. */
record Groups(Admin admin) {
  Map<String, Group> read() throws Exception {
    List<String> ids =
        admin.listGroups(ListGroupsOptions.forConsumerGroups()).all().get().stream()
            .map(GroupListing::groupId)
            .toList();
    Map<String, Group> groups = new TreeMap<>();
    if (ids.isEmpty()) {
      return groups;
    }
    DescribeConsumerGroupsResult described = admin.describeConsumerGroups(ids);
    ListConsumerGroupOffsetsResult offsets =
        admin.listConsumerGroupOffsets(
            ids.stream()
                .collect(Collectors.toMap(id -> id, id -> new ListConsumerGroupOffsetsSpec())));
    for (String id : ids) {
      try {
        groups.put(
            id,
            group(
                requireNonNull(described.describedGroups().get(id)).get(),
                offsets.partitionsToOffsetAndMetadata(id).get()));
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof GroupIdNotFoundException)) {
          throw e;
        }
      }
    }
    return groups;
  }

  private static Group group(
      ConsumerGroupDescription description, Map<TopicPartition, OffsetAndMetadata> offsets) {
    Map<String, List<Slot>> members = new TreeMap<>();
    description
        .members()
        .forEach(
            member ->
                members.put(
                    member.consumerId(),
                    member.assignment().topicPartitions().stream().map(Groups::slot).toList()));
    Map<Slot, Long> committed = new HashMap<>();
    offsets.forEach(
        (partition, offset) -> {
          if (offset != null) {
            committed.put(slot(partition), offset.offset());
          }
        });
    return new Group(description.groupState() == GroupState.STABLE, members, committed);
  }

  private static Slot slot(TopicPartition partition) {
    return new Slot(partition.topic(), partition.partition());
  }

  /** Any member that is still alive joins again. */
  void evict(List<String> groups) throws Exception {
    for (String group : groups) {
      try {
        admin
            .removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions())
            .all()
            .get();
      } catch (ExecutionException | IllegalArgumentException e) {
        // A member may have left by itself just now. The caller looks again.
      }
    }
  }

  /** For a group with no members. */
  void set(String group, boolean exists, Map<Slot, Long> offsets) throws Exception {
    if (exists) {
      admin.deleteConsumerGroups(List.of(group)).all().get();
    }
    Map<TopicPartition, OffsetAndMetadata> wanted = new HashMap<>();
    offsets.forEach(
        (slot, offset) ->
            wanted.put(
                new TopicPartition(slot.topic(), slot.partition()), new OffsetAndMetadata(offset)));
    if (!wanted.isEmpty()) {
      admin.alterConsumerGroupOffsets(group, wanted).all().get();
    }
  }
}
