package dev.ensuite.helpers.spring.internal.hooks;

import dev.ensuite.Helper;
import dev.ensuite.helpers.spring.Peer;
import dev.ensuite.helpers.spring.Sandboxed;
import dev.ensuite.helpers.spring.internal.Member;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reads the service fields of a test class, its superclasses and the classes round it. */
final class ServiceFields {
  static final String POSTGRES = "dev.ensuite.helpers.postgres.Postgres";
  static final String REDIS = "dev.ensuite.helpers.redis.Redis";
  static final String MARIADB = "dev.ensuite.helpers.mariadb.MariaDb";
  static final String KAFKA = "dev.ensuite.helpers.kafka.Kafka";
  private static final String HTTP_MOCK = "dev.ensuite.helpers.http.HttpMock";

  // The helpers of null fields. A helper keeps its state by scope, so one serves many contexts.
  private static final Map<List<Object>, Helper> MADE = new ConcurrentHashMap<>();

  // A static field that was null has our helper afterwards.
  private static final Set<Field> FILLED = ConcurrentHashMap.newKeySet();

  private ServiceFields() {}

  /** In declaration order, outer classes and superclasses first. */
  static Map<Field, Member> of(Class<?> testClass) {
    List<Field> fields = new ArrayList<>();
    collect(testClass, fields);
    Map<Field, Member> members = new LinkedHashMap<>();
    for (Field field : fields) {
      Peer peer = field.getAnnotation(Peer.class);
      boolean several =
          fields.stream()
              .anyMatch(
                  other ->
                      other.getType() == field.getType()
                          && !other.getName().equals(field.getName()));
      String name = several && peer == null ? field.getName() : "";
      String property = peer == null ? "" : peer.value();
      members.put(field, new Member(helperOf(field, name + property), name, property));
    }
    return members;
  }

  private static Helper helperOf(Field field, String name) {
    ReflectionUtils.makeAccessible(field);
    if (Modifier.isStatic(field.getModifiers()) && !FILLED.contains(field)) {
      if (ReflectionUtils.getField(field, null) instanceof Helper given) {
        return given;
      }
      FILLED.add(field);
    }
    return MADE.computeIfAbsent(
        List.of(field.getType(), name),
        key -> (Helper) BeanUtils.instantiateClass(field.getType()));
  }

  private static void collect(@Nullable Class<?> type, List<Field> to) {
    if (type == null) {
      return;
    }
    if (ClassUtils.isInnerClass(type)) {
      collect(type.getEnclosingClass(), to);
    }
    collect(type.getSuperclass(), to);
    for (Field field : type.getDeclaredFields()) {
      String kind = field.getType().getName();
      Peer peer = field.getAnnotation(Peer.class);
      if (peer != null && (!kind.equals(HTTP_MOCK) || peer.value().isBlank())) {
        throw new IllegalStateException(
            "@Peer on "
                + type.getSimpleName()
                + "."
                + field.getName()
                + " needs an HttpMock field, and the name of a property.");
      }
      boolean service =
          peer != null
              || List.of(POSTGRES, MARIADB, REDIS, KAFKA).contains(kind)
              || Sandboxed.class.isAssignableFrom(field.getType());
      if (service && !field.isSynthetic() && !to.contains(field)) {
        to.add(field);
      }
    }
  }
}
