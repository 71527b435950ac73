package dev.ensuite.helpers.spring.internal.kafka;

import dev.ensuite.Helper;
import dev.ensuite.helpers.kafka.Kafka;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Member;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Routing;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.springframework.core.env.ConfigurableEnvironment;

/** Points an application at its Kafka fields. Its listeners hear one broker, so tests run alone. */
public final class KafkaRouting implements Routing {
  private static final String MAIN = "spring.kafka.bootstrap-servers";
  private static final String RESET = "spring.kafka.consumer.auto-offset-reset";
  private static final Pattern SERVERS =
      Pattern.compile("(?i).*(bootstrap[-_.]?servers|kafka.*binder[._]brokers)\\]?");
  private static final Pattern PROTOCOL =
      Pattern.compile("(?i).*kafka.*security[-_.]?protocol\\]?");
  private static final long JOIN_SECONDS = 5;

  private final Application application;
  private final List<Member> members;
  private final List<Object> registries = new CopyOnWriteArrayList<>();

  public KafkaRouting(Application application, List<Member> members) {
    this.application = application;
    this.members = members;
    application.refuseParallelTests("Kafka");
    application.onStart(this::awaitListeners);
  }

  private String servers(String key) {
    Helper helper = Member.pick(members, key).orElse(members.get(0)).helper();
    return ((Kafka) helper).bootstrapServers(application.scopeOf(helper));
  }

  @Override
  public Map<String, Object> properties(ConfigurableEnvironment own) {
    Map<String, Object> properties = new HashMap<>(Map.of(MAIN, servers("")));
    for (String key : Routing.keys(own)) {
      if (SERVERS.matcher(key).matches() && !key.equals(MAIN)) {
        properties.put(key.replaceFirst("\\[\\d+]$", ""), servers(key));
      } else if (PROTOCOL.matcher(key).matches()) {
        properties.put(key, "PLAINTEXT");
      }
    }
    // No earlier test's record is left, and with latest a listener that joins late would miss one.
    if (Routing.read(own, RESET) == null) {
      properties.put(RESET, "earliest");
    }
    return properties;
  }

  @Override
  public Object route(Object bean, String name) {
    if (Reflect.isA(bean.getClass(), "KafkaListenerEndpointRegistry")) {
      registries.add(bean);
    }
    return bean;
  }

  /**
   * A test waits only for consumers that have joined. One may never get a partition, so this gives
   * up.
   */
  private void awaitListeners() {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(JOIN_SECONDS);
    for (Object registry : registries) {
      for (Object container : (Collection<?>) Reflect.call(registry, "getAllListenerContainers")) {
        while (isJoining(container) && deadline - System.nanoTime() > 0) {
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
      }
    }
  }

  private static boolean isJoining(Object container) {
    return Reflect.call(container, "isRunning").equals(true)
        && Reflect.call(container, "getAssignedPartitions") instanceof Collection<?> partitions
        && partitions.isEmpty();
  }
}
