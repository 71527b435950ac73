package dev.ensuite.helpers.spring.internal.kafka;

import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.Restartable;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Patience;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * An application's listener containers. One that has put a record off, to try it again, would hold
 * up the test's end and might bring the record into the next test. So it is restarted.
 */
final class Listeners implements Restartable {
  private static final Pattern BACKS_OFF =
      Pattern.compile(
          "org\\.springframework\\.kafka\\.listener\\.(ListenerUtils\\.\\w*(Sleep|BackOff)|ErrorHandlingUtils\\.retryBatch)");

  /** What one container's consumer has done. */
  private static final class Polls {
    volatile @Nullable Thread thread;
    volatile String group = "";
    volatile boolean hasRecords;
    volatile boolean wentBack;

    boolean isStuck() {
      Thread polling = thread;
      return wentBack
          || (hasRecords
              && polling != null
              && Stream.of(polling.getStackTrace())
                  .map(frame -> frame.getClassName() + "." + frame.getMethodName())
                  .anyMatch(BACKS_OFF.asMatchPredicate()));
    }
  }

  private final Supplier<List<Object>> containers;
  private final Set<Object> factories =
      Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
  private final Set<Polls> consumers = ConcurrentHashMap.newKeySet();
  private final List<Object> stopped = new ArrayList<>();

  Listeners(Supplier<List<Object>> containers) {
    this.containers = containers;
  }

  void observe(@Nullable Object factory) {
    if (factory != null && factories.add(factory)) {
      Reflect.call(
          factory,
          "addPostProcessor",
          Reflect.proxy(
              ClassUtils.resolveClassName(
                  "org.springframework.kafka.core.ConsumerPostProcessor", null),
              (self, method, arguments) ->
                  method.getName().equals("apply") ? observed(arguments[0]) : "the sandbox"));
    }
  }

  /** Any other caller may need the consumer's own class. */
  private Object observed(Object consumer) {
    if (StackWalker.getInstance()
        .walk(
            frames ->
                frames.noneMatch(frame -> frame.getClassName().endsWith("$ListenerConsumer")))) {
      return consumer;
    }
    Polls polls = new Polls();
    consumers.add(polls);
    return Reflect.proxy(
        ClassUtils.resolveClassName("org.apache.kafka.clients.consumer.Consumer", null),
        (self, method, arguments) -> {
          String name = method.getName();
          polls.wentBack = polls.wentBack || (polls.hasRecords && name.equals("seek"));
          polls.hasRecords = polls.hasRecords && !name.equals("poll");
          if (name.equals("close")) {
            consumers.remove(polls);
          }
          Object result = Reflect.forward(consumer, method, arguments);
          if (name.equals("poll")
              && result instanceof Iterable<?> records
              && records.iterator().hasNext()) {
            polls.thread = Thread.currentThread();
            polls.group =
                String.valueOf(
                    Reflect.call(
                        ClassUtils.resolveClassName(
                            "org.springframework.kafka.support.KafkaUtils", null),
                        "getConsumerGroupId"));
            polls.hasRecords = true;
          }
          return result;
        });
  }

  @Override
  public long progress() {
    return 0;
  }

  @Override
  public boolean isStuck() {
    return consumers.stream().anyMatch(Polls::isStuck);
  }

  /** A container stops only once its listener has returned. */
  @Override
  public boolean stop() {
    Set<String> groups =
        consumers.stream()
            .filter(Polls::isStuck)
            .map(polls -> polls.group)
            .collect(Collectors.toSet());
    for (Object container : containers.get()) {
      if (groups.contains(String.valueOf(Reflect.call(container, "getGroupId")))
          && isRunning(container)) {
        List<?> partitions =
            Reflect.call(container, "getAssignedPartitions") instanceof Collection<?> assigned
                ? List.copyOf(assigned)
                : List.of();
        Reflect.call(container, "stop");
        // A back-off may have paused them, which outlasts a stop.
        partitions.forEach(partition -> Reflect.call(container, "resumePartition", partition));
        Reflect.call(container, "resume");
        stopped.add(container);
      }
    }
    return !stopped.isEmpty();
  }

  @Override
  public void start() {
    List<Object> starting = List.copyOf(stopped);
    stopped.clear();
    starting.forEach(container -> Reflect.call(container, "start"));
    awaitPartitions(starting);
  }

  private static boolean isRunning(Object container) {
    return Reflect.call(container, "isRunning").equals(true);
  }

  static void awaitPartitions(List<Object> containers) {
    Patience.Limit limit = Waits.JOIN.start();
    for (Object container : containers) {
      while (isRunning(container)
          && Reflect.call(container, "getAssignedPartitions") instanceof Collection<?> partitions
          && partitions.isEmpty()) {
        if (!limit.pause()) {
          Messages.warn(
              Waits.JOIN.ranOut(
                  "tests do not wait for the group '"
                      + Reflect.call(container, "getGroupId")
                      + "' until it has partitions, and it has got none"));
          break;
        }
      }
    }
  }
}
