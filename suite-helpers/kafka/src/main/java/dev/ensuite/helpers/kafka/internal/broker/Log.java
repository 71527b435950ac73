package dev.ensuite.helpers.kafka.internal.broker;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.kafka.internal.model.Entry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import kafka.cluster.Partition;
import kafka.server.BrokerServer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.record.internal.ControlRecordType;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.FileRecords;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.MutableRecordBatch;
import org.apache.kafka.common.record.internal.Record;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.server.purgatory.DelayedOperation;
import org.apache.kafka.server.purgatory.TopicPartitionOperationKey;
import org.apache.kafka.server.storage.log.FetchIsolation;
import org.apache.kafka.storage.internals.log.LogStartOffsetIncrementReason;
import org.apache.kafka.storage.internals.log.UnifiedLog;
import org.jspecify.annotations.Nullable;

/**
 * One partition's log, inside the broker. Records are removed as compaction removes them: the
 * offsets go on, so a running consumer or producer notices nothing.
 */
record Log(BrokerServer broker, Partition partition, UnifiedLog log) {
  private static final int READ_BYTES = 8 << 20;

  static Log await(BrokerServer broker, TopicPartition name) throws Exception {
    Node.await(
        "the partition " + name,
        () ->
            broker
                .replicaManager()
                .onlinePartition(name)
                .exists(
                    found ->
                        found.isLeader()
                            && found
                                .topicId()
                                .contains(broker.metadataCache().getTopicId(name.topic()))));
    Partition partition = broker.replicaManager().onlinePartition(name).get();
    return new Log(broker, partition, partition.localLogOrException());
  }

  /**
   * Whether any producer has used a transaction on it, so that what was read may be about to
   * change.
   */
  static boolean wasInTransaction(BrokerServer broker, TopicPartition name) {
    return broker
        .replicaManager()
        .localLog(name)
        .exists(
            log ->
                log.activeProducers().stream()
                    .anyMatch(
                        producer ->
                            producer.currentTxnStartOffset() >= 0
                                || producer.coordinatorEpoch() >= 0));
  }

  private List<MutableRecordBatch> batches() throws IOException {
    List<MutableRecordBatch> batches = new ArrayList<>();
    for (long at = log.logStartOffset();
        at < log.logEndOffset();
        at = batches.get(batches.size() - 1).nextOffset()) {
      if (!(log.read(at, READ_BYTES, FetchIsolation.LOG_END, true).records
          instanceof FileRecords slice)) {
        break;
      }
      ByteBuffer bytes = ByteBuffer.allocate(slice.sizeInBytes());
      slice.readInto(bytes, 0);
      MemoryRecords.readableRecords(bytes).batches().forEach(batches::add);
    }
    return batches;
  }

  /** Returns the committed records. */
  List<Entry> entries() throws IOException {
    List<Entry> committed = new ArrayList<>();
    Map<Long, List<Entry>> undecided = new HashMap<>();
    for (MutableRecordBatch batch : batches()) {
      for (Record record : batch) {
        if (batch.isControlBatch()) {
          List<Entry> decided = undecided.remove(batch.producerId());
          if (decided != null
              && ControlRecordType.parse(record.key()) == ControlRecordType.COMMIT) {
            committed.addAll(decided);
          }
        } else if (record.offset() >= log.logStartOffset()) {
          (batch.isTransactional()
                  ? undecided.computeIfAbsent(batch.producerId(), any -> new ArrayList<>())
                  : committed)
              .add(entry(record));
        }
      }
    }
    committed.sort(Comparator.comparing(Entry::offset));
    return committed;
  }

  private Entry entry(Record record) {
    List<@Nullable String> headers = new ArrayList<>();
    for (Header header : record.headers()) {
      headers.add(header.key());
      headers.add(held(header.value()));
    }
    return new Entry(
        partition.partitionId(),
        record.offset(),
        record.timestamp(),
        held(Utils.toNullableArray(record.key())),
        held(Utils.toNullableArray(record.value())),
        headers);
  }

  private static @Nullable String held(byte @Nullable [] bytes) {
    return bytes == null ? null : new String(bytes, ISO_8859_1);
  }

  long start() {
    return log.logStartOffset();
  }

  void clear() throws IOException {
    long end = log.logEndOffset();
    if (log.logStartOffset() < end) {
      log.updateHighWatermark(end);
      log.maybeIncrementLogStartOffset(end, LogStartOffsetIncrementReason.ClientRecordDeletion);
    }
  }

  /**
   * Removes every record after this offset. Returns false, and does nothing, if it is inside a
   * batch.
   */
  boolean keepUpTo(long offset) throws Exception {
    // Meanwhile a fetch would find its offset out of range, and start over.
    Lock fetchesAndAppends =
        ((ReentrantReadWriteLock) Node.field(partition, "leaderIsrUpdateLock")).writeLock();
    fetchesAndAppends.lock();
    try {
      List<MutableRecordBatch> later =
          batches().stream().dropWhile(batch -> batch.lastOffset() <= offset).toList();
      if (later.stream().noneMatch(Log::hasRecords)) {
        return true;
      } else if (later.get(0).baseOffset() <= offset) {
        return false;
      }
      log.truncateTo(later.get(0).baseOffset());
      log.appendAsFollower(traces(later), partition.getLeaderEpoch());
      log.updateHighWatermark(log.logEndOffset());
    } finally {
      fetchesAndAppends.unlock();
    }
    // A waiting fetch counts bytes from a place that has moved, and would sleep through the next
    // record.
    for (DelayedOperation fetch :
        broker
            .replicaManager()
            .delayedFetchPurgatory()
            .cancelForKey(new TopicPartitionOperationKey(partition.topicPartition()))) {
      fetch.forceComplete();
    }
    return true;
  }

  private static boolean hasRecords(MutableRecordBatch batch) {
    return !batch.isControlBatch() && requireNonNull(batch.countOrNull()) > 0;
  }

  /**
   * Returns what the log needs of the batches that it has lost, which does not grow with them:
   * where they end, the sequence of each producer that it still knows, and how its open transaction
   * ended. It takes any sequence from a producer that it has forgotten.
   */
  private MemoryRecords traces(List<MutableRecordBatch> lost) {
    Set<Long> open = new HashSet<>();
    Map<Long, Long> lastOffsets = new HashMap<>();
    for (var producer : log.activeProducers()) {
      lastOffsets.put(producer.producerId(), -1L);
      if (producer.currentTxnStartOffset() >= 0) {
        open.add(producer.producerId());
      }
    }
    lost.stream()
        .filter(batch -> !batch.isControlBatch())
        .forEach(batch -> lastOffsets.replace(batch.producerId(), batch.lastOffset()));
    ByteBuffer bytes =
        ByteBuffer.allocate(lost.stream().mapToInt(MutableRecordBatch::sizeInBytes).sum());
    for (MutableRecordBatch batch : lost) {
      boolean known = lastOffsets.getOrDefault(batch.producerId(), -1L) == batch.lastOffset();
      if (batch.isControlBatch() && open.remove(batch.producerId())) {
        batch.writeTo(bytes);
      } else if (known || batch == lost.get(lost.size() - 1)) {
        DefaultRecordBatch.writeEmptyHeader(
            bytes,
            batch.magic(),
            known ? batch.producerId() : RecordBatch.NO_PRODUCER_ID,
            known ? batch.producerEpoch() : RecordBatch.NO_PRODUCER_EPOCH,
            known ? batch.baseSequence() : RecordBatch.NO_SEQUENCE,
            batch.baseOffset(),
            batch.lastOffset(),
            batch.partitionLeaderEpoch(),
            batch.timestampType(),
            batch.maxTimestamp(),
            open.contains(batch.producerId()),
            false);
      }
    }
    return MemoryRecords.readableRecords(bytes.flip());
  }
}
