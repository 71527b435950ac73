package dev.ensuite.helpers.kafka.internal.broker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.helpers.kafka.internal.model.Slot;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import org.apache.kafka.common.message.CreateTopicsRequestData;
import org.apache.kafka.common.message.FetchRequestData;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.RequestUtils;

/** Reads and edits clients' requests for a gate, whose JVM has none of Kafka's classes. */
final class Frames {
  private Frames() {}

  private static ByteBuffer afterLength(String frame) {
    return ByteBuffer.wrap(frame.getBytes(ISO_8859_1)).position(Integer.BYTES);
  }

  /** Returns a request to create topics, with one replica of each partition. */
  static String withOneReplica(String frame) {
    ByteBuffer in = afterLength(frame);
    RequestHeader header = RequestHeader.parse(in);
    CreateTopicsRequestData request =
        new CreateTopicsRequestData(new ByteBufferAccessor(in), header.apiVersion());
    for (var topic : request.topics()) {
      topic.assignments().forEach(partition -> partition.setBrokerIds(List.of(1)));
      topic.setReplicationFactor((short) Math.min(1, topic.replicationFactor()));
    }
    ByteBuffer out =
        RequestUtils.serialize(header.data(), header.headerVersion(), request, header.apiVersion());
    return new String(
        ByteBuffer.allocate(Integer.BYTES + out.remaining())
            .putInt(out.remaining())
            .put(out)
            .array(),
        ISO_8859_1);
  }

  /**
   * Returns the offsets that a fetch asks for. A newer one gives a topic's id in place of its name.
   */
  static Serializable offsets(String frame) {
    ByteBuffer in = afterLength(frame);
    short version = RequestHeader.parse(in).apiVersion();
    HashMap<Slot, Long> offsets = new HashMap<>();
    for (var topic : new FetchRequestData(new ByteBufferAccessor(in), version).topics()) {
      String name = topic.topic().isEmpty() ? topic.topicId().toString() : topic.topic();
      topic
          .partitions()
          .forEach(each -> offsets.put(new Slot(name, each.partition()), each.fetchOffset()));
    }
    return offsets;
  }
}
