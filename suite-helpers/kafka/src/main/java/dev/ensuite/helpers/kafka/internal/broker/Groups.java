package dev.ensuite.helpers.kafka.internal.broker;

import dev.ensuite.helpers.kafka.internal.model.Group;
import dev.ensuite.helpers.kafka.internal.model.Slot;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.internals.ConsumerProtocol;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.message.ListGroupsRequestData;
import org.apache.kafka.common.message.ListGroupsResponseData;
import org.apache.kafka.common.message.OffsetFetchRequestData;
import org.apache.kafka.common.network.ClientInformation;
import org.apache.kafka.common.network.ListenerName;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.RequestContext;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.security.auth.SecurityProtocol;
import org.apache.kafka.coordinator.group.GroupCoordinator;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;

/**
 * A broker's consumer groups. Each test reads them several times, so that asks the coordinator
 * itself.
 */
record Groups(Admin admin, GroupCoordinator coordinator) {
  // Reading takes no more of a request than its version.
  private static final AuthorizableRequestContext CONTEXT =
      new RequestContext(
          new RequestHeader(
              ApiKeys.DESCRIBE_GROUPS, ApiKeys.DESCRIBE_GROUPS.latestVersion(), "ensuite", 0),
          "",
          InetAddress.getLoopbackAddress(),
          KafkaPrincipal.ANONYMOUS,
          new ListenerName("OWN"),
          SecurityProtocol.PLAINTEXT,
          ClientInformation.EMPTY,
          false);

  Map<String, Group> read() throws Exception {
    ListGroupsResponseData listed =
        coordinator.listGroups(CONTEXT, new ListGroupsRequestData()).get();
    Errors.forCode(listed.errorCode()).maybeThrow();
    Map<String, Group> groups = new TreeMap<>();
    for (ListGroupsResponseData.ListedGroup group : listed.groups()) {
      if (group.protocolType().matches("(consumer)?")) {
        groups.put(
            group.groupId(),
            group.groupType().equalsIgnoreCase("classic")
                ? classic(group.groupId())
                : modern(group.groupId()));
      }
    }
    return groups;
  }

  private Group classic(String id) throws Exception {
    var described = coordinator.describeGroups(CONTEXT, List.of(id)).get().get(0);
    Map<String, List<Slot>> members = new TreeMap<>();
    Map<String, String> clientIds = new HashMap<>();
    for (var member : described.members()) {
      clientIds.put(member.memberId(), member.clientId());
      byte[] assignment = member.memberAssignment();
      members.put(
          member.memberId(),
          assignment.length == 0
              ? List.of()
              : ConsumerProtocol.deserializeAssignment(ByteBuffer.wrap(assignment))
                  .partitions()
                  .stream()
                  .map(Groups::slot)
                  .toList());
    }
    return new Group(described.groupState().equals("Stable"), members, clientIds, committed(id));
  }

  private Group modern(String id) throws Exception {
    var described = coordinator.consumerGroupDescribe(CONTEXT, List.of(id)).get().get(0);
    Map<String, List<Slot>> members = new TreeMap<>();
    Map<String, String> clientIds = new HashMap<>();
    for (var member : described.members()) {
      clientIds.put(member.memberId(), member.clientId());
      members.put(
          member.memberId(),
          member.assignment().topicPartitions().stream()
              .flatMap(
                  topic ->
                      topic.partitions().stream()
                          .map(number -> new Slot(topic.topicName(), number)))
              .toList());
    }
    return new Group(described.groupState().equals("Stable"), members, clientIds, committed(id));
  }

  private Map<Slot, Long> committed(String id) throws Exception {
    var all = new OffsetFetchRequestData.OffsetFetchRequestGroup().setGroupId(id).setTopics(null);
    var fetched = coordinator.fetchOffsets(CONTEXT, all, false).get();
    Errors.forCode(fetched.errorCode()).maybeThrow();
    Map<Slot, Long> committed = new HashMap<>();
    for (var topic : fetched.topics()) {
      topic
          .partitions()
          .forEach(
              each ->
                  committed.put(
                      new Slot(topic.name(), each.partitionIndex()), each.committedOffset()));
    }
    return committed;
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
