package dev.ensuite.helpers.sandbox;

import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The JVM's system properties, with those that services give on top. A client may be built at any
 * time, so each lane's threads see their own lane's.
 */
final class LaneProperties extends Properties {
  private static final Map<Lane, Map<String, String>> GIVEN = new ConcurrentHashMap<>();

  private LaneProperties() {}

  /** They hold until the lane closes. */
  static synchronized void give(Lane lane, Map<String, String> properties) {
    if (properties.isEmpty()) {
      return;
    }
    if (!GIVEN.containsKey(lane)) {
      lane.scope().cleanup(() -> GIVEN.remove(lane));
    }
    GIVEN.computeIfAbsent(lane, any -> new ConcurrentHashMap<>()).putAll(properties);
    install();
  }

  /** A test may have put a copy of the properties in their place. */
  static synchronized void install() {
    Properties real = System.getProperties();
    if (!GIVEN.isEmpty() && !(real instanceof LaneProperties)) {
      Properties ours = new LaneProperties();
      real.stringPropertyNames().forEach(key -> ours.put(key, real.getProperty(key)));
      ours.putAll(real);
      System.setProperties(ours);
    }
  }

  @Override
  public @Nullable String getProperty(String key) {
    List<Lane> giving = new ArrayList<>();
    GIVEN.forEach(
        (lane, its) -> {
          if (its.containsKey(key)) {
            giving.add(lane);
          }
        });
    if (giving.isEmpty()) {
      return super.getProperty(key);
    }
    Lane own = ofThisThread();
    List<Lane> busy = giving.stream().filter(Lane::hasTest).toList();
    List<String> values =
        (own != null ? List.of(own) : busy.isEmpty() ? giving : busy)
            .stream()
                .flatMap(lane -> Stream.ofNullable(GIVEN.getOrDefault(lane, Map.of()).get(key)))
                .distinct()
                .toList();
    if (values.size() <= 1) {
      return values.isEmpty() ? super.getProperty(key) : values.get(0);
    }
    Messages.warn(
        "the thread "
            + Thread.currentThread().getName()
            + " belongs to none of the application's instances, so its "
            + key
            + " leads nowhere. Build that client as the application starts.");
    return values.get(0).replaceAll("(?<=127\\.0\\.0\\.1:)\\d+", "0");
  }

  private static @Nullable Lane ofThisThread() {
    Work work = Work.current();
    Origin origin = Origin.ofThisThread();
    if (work != null || origin == null) {
      return work == null ? null : work.lane();
    }
    // A fork-join pool, such as the JDK's or Jupiter's, works for whoever comes.
    boolean isItsOwn =
        origin.kind() != Origin.Kind.OTHER
            || (origin.starter().isApplications() && !ForkJoinTask.inForkJoinPool());
    return isItsOwn && GIVEN.containsKey(origin.starter().lane()) ? origin.starter().lane() : null;
  }
}
