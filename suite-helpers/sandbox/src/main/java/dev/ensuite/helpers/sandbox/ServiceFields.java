package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNullElse;

import dev.ensuite.Helper;
import dev.ensuite.helpers.services.spi.Addressable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the service fields of test classes. */
final class ServiceFields {
  // The helpers of null fields. A helper keeps its state by scope, so one serves many lanes.
  private static final ClassValue<Map<List<Object>, Helper>> MADE =
      PerClass.of(any -> new ConcurrentHashMap<>());

  // A static field that was null has our helper afterwards.
  private static final ClassValue<Set<Field>> FILLED =
      PerClass.of(any -> ConcurrentHashMap.newKeySet());

  private ServiceFields() {}

  static Map<Field, SandboxService> of(
      List<Class<?>> classes, Function<Field, @Nullable String> peerOf, Class<?> otherType) {
    List<Field> fields =
        classes.stream()
            .flatMap(ServiceFields::fieldsOf)
            .distinct()
            .filter(field -> isService(field, peerOf.apply(field), otherType))
            .toList();
    Map<Field, SandboxService> services = new LinkedHashMap<>();
    for (Field field : fields) {
      services.put(field, serviceOf(field, fields, peerOf, new HashSet<>()));
    }
    return services;
  }

  private static Stream<Field> fieldsOf(@Nullable Class<?> type) {
    return type == null
        ? Stream.empty()
        : Stream.concat(fieldsOf(type.getSuperclass()), Stream.of(type.getDeclaredFields()))
            .filter(field -> !field.isSynthetic());
  }

  private static boolean isService(Field field, @Nullable String peer, Class<?> otherType) {
    boolean addressable = Addressable.class.isAssignableFrom(field.getType());
    boolean http = addressable && kindOf(field).equals("http");
    if (peer != null && (!http || peer.isBlank())) {
      throw new IllegalStateException(
          "@Peer on " + name(field) + " needs an HttpMock field, and the name of a property.");
    }
    return otherType.isAssignableFrom(field.getType()) || (addressable && (!http || peer != null));
  }

  private static String kindOf(Field field) {
    Helper given = given(field);
    return ((Addressable) (given != null ? given : made(field.getType(), name(field), List.of())))
        .kind();
  }

  /** A helper's own null fields get its neighbours, so it is shared only with the same ones. */
  private static SandboxService serviceOf(
      Field field, List<Field> all, Function<Field, @Nullable String> peerOf, Set<Field> asking) {
    String peer = requireNonNullElse(peerOf.apply(field), "");
    boolean several =
        all.stream()
            .anyMatch(
                other ->
                    other.getType() == field.getType() && !other.getName().equals(field.getName()));
    String name = several && peer.isEmpty() ? field.getName() : "";
    Helper helper = given(field);
    if (helper == null) {
      asking.add(field);
      List<Object> identity = new ArrayList<>(List.of(name, peer));
      for (Field other : all) {
        if (!asking.contains(other) && needs(field.getType(), other.getType())) {
          identity.add(serviceOf(other, all, peerOf, asking));
        }
      }
      asking.remove(field);
      helper = made(field.getType(), name(field), identity);
    }
    return new SandboxService(helper, name, peer);
  }

  private static boolean needs(Class<?> helper, Class<?> other) {
    return Reflect.fields(helper).stream()
        .map(Field::getType)
        .anyMatch(type -> Helper.class.isAssignableFrom(type) && type.isAssignableFrom(other));
  }

  private static @Nullable Helper given(Field field) {
    if (Modifier.isStatic(field.getModifiers())
        && !FILLED.get(field.getDeclaringClass()).contains(field)) {
      if (Reflect.read(field, null) instanceof Helper given) {
        return given;
      }
      FILLED.get(field.getDeclaringClass()).add(field);
    }
    return null;
  }

  /** The first is the helper of a null field that is the only one of its type. */
  static Helper plain(Class<?> type, int number) {
    return made(type, type.getName(), List.of(number == 1 ? "" : "#" + number, ""));
  }

  static boolean isPlain(SandboxService service) {
    return MADE.get(service.helper().getClass()).get(List.of("", "")) == service.helper();
  }

  static boolean isEnsuites(SandboxService service) {
    return service
        .helper()
        .getClass()
        .getPackageName()
        .matches("dev\\.ensuite\\.helpers\\.(?!spring)\\w+");
  }

  /** Whether it is one of Ensuite's helpers with no options, so that no user's code is in it. */
  static boolean isStock(SandboxService service) {
    return isEnsuites(service)
        && MADE.get(service.helper().getClass()).containsValue(service.helper());
  }

  private static Helper made(Class<?> type, String name, List<Object> identity) {
    return MADE.get(type)
        .computeIfAbsent(
            identity,
            key -> {
              try {
                Constructor<?> constructor = type.getDeclaredConstructor();
                constructor.setAccessible(true);
                return (Helper) constructor.newInstance();
              } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(
                    "The service "
                        + name
                        + " cannot be created. Make the field static and give it a value, or give"
                        + " its class a constructor without parameters.",
                    e);
              }
            });
  }

  static String name(Field field) {
    return field.getDeclaringClass().getSimpleName() + "." + field.getName();
  }
}
