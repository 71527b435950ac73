package dev.ensuite.helpers.kafka.internal.copies;

import dev.ensuite.helpers.kafka.internal.model.Entry;
import dev.ensuite.helpers.kafka.internal.model.State;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.List;

/** What a failure shows of a broker. */
public final class Reports {
  private static final int SHOWN = 10;

  private Reports() {}

  /** Returns a few lines on each topic that has changed. */
  public static List<String> changes(State before, State now) {
    return Messages.first(
            now.changedSince(before),
            SHOWN,
            "",
            topic -> {
              List<Entry> added = now.addedSince(before, topic);
              List<String> lines =
                  new ArrayList<>(
                      List.of(
                          topic
                              + ": "
                              + (now.topics().containsKey(topic)
                                  ? added.size() + " new"
                                  : "deleted")));
              lines.addAll(
                  Messages.first(
                      added,
                      SHOWN,
                      "  + ",
                      entry ->
                          "partition "
                              + entry.partition()
                              + ", key="
                              + Messages.quoted(Entry.text(entry.key()))
                              + ", value="
                              + Messages.quoted(Entry.text(entry.value()))));
              return String.join("\n", lines);
            })
        .stream()
        .flatMap(String::lines)
        .toList();
  }
}
