package dev.ensuite.helpers.kafka.internal.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A topic, with the committed records of each partition.
 *
 * @param id differs for a topic of the same name that was made again
 */
public record Topic(String id, Map<String, String> config, List<List<Entry>> partitions)
    implements Serializable {
  public static boolean startsWith(List<Entry> entries, List<Entry> first) {
    return entries.size() >= first.size()
        && IntStream.range(0, first.size()).allMatch(i -> entries.get(i).isLike(first.get(i)));
  }

  public List<Entry> partition(int number) {
    return number < partitions.size() ? partitions.get(number) : List.of();
  }

  public boolean isEmpty() {
    return partitions.stream().allMatch(List::isEmpty);
  }

  public Topic emptied() {
    return new Topic(id, config, Collections.nCopies(partitions.size(), List.of()));
  }

  public boolean isLike(Topic other) {
    return config.equals(other.config)
        && partitions.size() == other.partitions.size()
        && IntStream.range(0, partitions.size())
            .allMatch(
                i ->
                    partition(i).size() == other.partition(i).size()
                        && startsWith(partition(i), other.partition(i)));
  }
}
