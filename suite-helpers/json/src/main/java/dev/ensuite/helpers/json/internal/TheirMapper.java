package dev.ensuite.helpers.json.internal;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A mapper of the user's own Jackson, 2 or 3, set up like ours and called by name. */
final class TheirMapper {
  private static final Map<List<Object>, TheirMapper> MADE = new ConcurrentHashMap<>();

  private final Object mapper;

  private TheirMapper(Object mapper) {
    this.mapper = mapper;
  }

  /** Returns a mapper of the Jackson that {@code part} belongs to. */
  static TheirMapper of(Class<?> part, Binding binding) throws BindingException {
    TheirMapper made = MADE.get(List.of(part, binding));
    if (made != null) {
      return made;
    }
    ClassLoader loader = part.getClassLoader();
    // The two generations share their annotations.
    boolean third =
        part.getName().startsWith(Names.THIRD)
            || Names.load(Names.SECOND + "databind.ObjectMapper", loader) == null;
    try {
      made = new TheirMapper(third ? third(loader, binding) : second(loader, binding));
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new BindingException(
          "it uses "
              + part.getName()
              + " and so needs your own Jackson, which lacks a part: "
              + (e instanceof InvocationTargetException ? e.getCause() : e),
          0,
          e);
    }
    MADE.put(List.of(part, binding), made);
    return made;
  }

  private static Object second(ClassLoader loader, Binding binding)
      throws ReflectiveOperationException {
    String name =
        binding == Binding.XML_FILE ? "dataformat.xml.XmlMapper" : "databind.ObjectMapper";
    Object mapper = loader.loadClass(Names.SECOND + name).getConstructor().newInstance();
    Class<?> times = Names.load(Names.SECOND + "datatype.jsr310.JavaTimeModule", loader);
    if (times != null) {
      mapper
          .getClass()
          .getMethod("registerModule", loader.loadClass(Names.SECOND + "databind.Module"))
          .invoke(mapper, times.getConstructor().newInstance());
    }
    set(
        mapper,
        loader.loadClass(Names.SECOND + "core.JsonParser$Feature"),
        "STRICT_DUPLICATE_DETECTION",
        true);
    configure(mapper, loader, Names.SECOND, "databind.SerializationFeature", binding);
    return mapper;
  }

  private static Object third(ClassLoader loader, Binding binding)
      throws ReflectiveOperationException {
    String name =
        binding == Binding.XML_FILE ? "dataformat.xml.XmlMapper" : "databind.json.JsonMapper";
    Object builder =
        loader.loadClass(Names.THIRD + name).getMethod("builderWithJackson2Defaults").invoke(null);
    set(
        builder,
        loader.loadClass(Names.THIRD + "core.StreamReadFeature"),
        "STRICT_DUPLICATE_DETECTION",
        true);
    configure(builder, loader, Names.THIRD, "databind.cfg.DateTimeFeature", binding);
    return builder.getClass().getMethod("build").invoke(builder);
  }

  private static void configure(
      Object target, ClassLoader loader, String root, String times, Binding binding)
      throws ReflectiveOperationException {
    set(target, loader.loadClass(root + times), "WRITE_DATES_AS_TIMESTAMPS", false);
    set(target, loader.loadClass(root + times), "WRITE_DURATIONS_AS_TIMESTAMPS", false);
    Class<?> reading = loader.loadClass(root + "databind.DeserializationFeature");
    for (var feature : binding.features().entrySet()) {
      set(target, reading, feature.getKey().name(), feature.getValue());
    }
  }

  private static void set(Object target, Class<?> features, String name, boolean on)
      throws ReflectiveOperationException {
    for (Method method : target.getClass().getMethods()) {
      if (method.getName().equals("configure")
          && method.getParameterTypes()[0].isAssignableFrom(features)) {
        method.invoke(target, features.getField(name).get(null), on);
        return;
      }
    }
    throw new NoSuchMethodException("configure(" + features.getName() + ", boolean)");
  }

  String write(Object value) throws BindingException {
    return String.valueOf(call("writeValueAsString", new Class<?>[] {Object.class}, value));
  }

  @SuppressWarnings("unchecked") // Class.cast would refuse a primitive
  <V> @Nullable V read(byte[] content, Class<V> type) throws BindingException {
    return (V) call("readValue", new Class<?>[] {byte[].class, Class.class}, content, type);
  }

  private @Nullable Object call(String name, Class<?>[] types, Object... arguments)
      throws BindingException {
    try {
      return mapper.getClass().getMethod(name, types).invoke(mapper, arguments);
    } catch (ReflectiveOperationException e) {
      throw BindingException.of(Objects.requireNonNullElse(e.getCause(), e));
    }
  }
}
