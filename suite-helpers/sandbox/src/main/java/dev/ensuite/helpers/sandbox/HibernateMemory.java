package dev.ensuite.helpers.sandbox;

import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.services.spi.Actions;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Lock;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each scope its own blocks of ids and its own second-level cache. Hibernate offers no place
 * for either once it has started, so its objects' fields are replaced.
 */
final class HibernateMemory {
  private final Lane lane;
  private final ClassLoader loader;
  private final Object factory;

  HibernateMemory(Lane lane, Object sessionFactory) {
    this.lane = lane;
    this.loader = sessionFactory.getClass().getClassLoader();
    this.factory =
        Reflect.call(
            sessionFactory, "unwrap", type("org.hibernate.engine.spi.SessionFactoryImplementor"));
  }

  void separate() {
    separateIds();
    separateCache(Reflect.call(factory, "getCache"));
  }

  /** Where one test runs at a time, any provider's cache can simply be emptied. */
  void separateInTurn() {
    separateIds();
    lane.onHandOver(
        () -> {
          if (Reflect.call(factory, "isOpen").equals(true)) {
            Reflect.call(Reflect.call(factory, "getCache"), "evictAllRegions");
          }
        });
  }

  private void separateIds() {
    Consumer<Object> eachEntity =
        persister ->
            replace(
                Reflect.call(persister, "getGenerator"),
                "org.hibernate.id.",
                "Optimizer",
                this::ownIds);
    Reflect.call(
        Reflect.call(factory, "getMappingMetamodel"), "forEachEntityDescriptor", eachEntity);
  }

  private Class<?> type(String name) {
    return Actions.unchecked(
        "The sandbox does not know this version of Hibernate",
        () -> Class.forName(name, true, loader));
  }

  /**
   * A new optimizer asks the scope's own sequence, as an application that has just started would.
   */
  private Object ownIds(Class<?> face, Object real) {
    return Reflect.proxy(
        face,
        (self, method, arguments) -> {
          Work work = method.getName().equals("generate") ? lane.work("an id") : null;
          return Reflect.forward(
              work == null || work.isApplications()
                  ? real
                  : work.resource(real, t -> blankCopy(real)),
              method,
              arguments);
        });
  }

  private static Object blankCopy(Object optimizer) {
    Object copy =
        Actions.unchecked(
            "The sandbox cannot give each test its own " + optimizer.getClass().getName(),
            () ->
                optimizer
                    .getClass()
                    .getConstructor(Class.class, int.class)
                    .newInstance(Long.class, Reflect.call(optimizer, "getIncrementSize")));
    for (Field field : Reflect.fields(optimizer.getClass())) {
      Object value = Reflect.read(field, optimizer);
      if (!field.getName().endsWith("State") && !(value instanceof Lock)) {
        Reflect.write(field, copy, value);
      }
    }
    return copy;
  }

  private void separateCache(Object caching) {
    if (!Reflect.isA(caching.getClass(), "EnabledCaching")) {
      return;
    }
    Object regions = requireNonNull(Reflect.get(caching, "regionFactory"));
    if (!Reflect.isA(regions.getClass(), "RegionFactoryTemplate")) {
      throw new IllegalStateException(
          "The sandbox cannot keep tests apart in Hibernate's cache from "
              + regions.getClass().getName()
              + ". Set hibernate.cache.use_second_level_cache=false for the"
              + " tests.");
    }
    Map<Object, Object> standIns = Collections.synchronizedMap(new IdentityHashMap<>());
    BiFunction<Class<?>, Object, Object> ownStorage =
        (face, real) -> standIns.computeIfAbsent(real, key -> storage(real));
    replace(caching, "org.hibernate.cache.", "StorageAccess", ownStorage);
    // A query may name a region that nothing has used yet.
    Reflect.set(
        caching,
        "regionFactory",
        Reflect.proxy(
            type("org.hibernate.cache.spi.RegionFactory"),
            (self, method, arguments) -> {
              Object result = Reflect.forward(regions, method, arguments);
              if (method.getName().startsWith("build")) {
                replace(result, "org.hibernate.cache.", "StorageAccess", ownStorage);
              }
              return result;
            }));
  }

  private Object storage(Object real) {
    return Reflect.proxy(
        type("org.hibernate.cache.spi.support.DomainDataStorageAccess"),
        (self, method, arguments) -> {
          if (method.getName().matches("release|toString")) {
            return Reflect.forward(real, method, arguments);
          }
          Work work = lane.workIfKnown().orElse(null);
          Map<Object, Object> own =
              work == null || work.hasEnded() || work.isApplications()
                  ? new HashMap<>()
                  : work.resource(real, t -> new ConcurrentHashMap<>());
          if (arguments == null || method.getName().equals("clearCache")) {
            own.clear();
            return null;
          }
          switch (method.getName()) {
            case "getFromCache" -> {
              return own.get(arguments[0]);
            }
            case "contains" -> {
              return own.containsKey(arguments[0]);
            }
            case "putIntoCache", "putFromLoad" -> own.put(arguments[0], arguments[1]);
            default -> own.remove(arguments[0]);
          }
          return null;
        });
  }

  /** Replaces the fields of one interface, in all objects of a package that the root leads to. */
  private static void replace(
      @Nullable Object root,
      String inPackage,
      String face,
      BiFunction<Class<?>, Object, Object> standIn) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> next = new ArrayDeque<>(Stream.ofNullable(root).toList());
    while (!next.isEmpty()) {
      Object at = next.pop();
      if (at instanceof Map<?, ?> map) {
        map.values().stream().filter(Objects::nonNull).filter(seen::add).forEach(next::add);
      } else if (at instanceof Collection<?> all) {
        all.stream().filter(Objects::nonNull).filter(seen::add).forEach(next::add);
      } else if (isFrom(at.getClass(), inPackage)) {
        for (Field field : Reflect.fields(at.getClass())) {
          Object value = Reflect.read(field, at);
          if (value != null
              && field.getType().isInterface()
              && field.getType().getSimpleName().endsWith(face)) {
            if (!Proxy.isProxyClass(value.getClass())) {
              Reflect.write(field, at, standIn.apply(field.getType(), value));
            }
          } else if (value != null && seen.add(value)) {
            next.add(value);
          }
        }
      }
    }
  }

  private static boolean isFrom(@Nullable Class<?> type, String inPackage) {
    return type != null
        && (type.getName().startsWith(inPackage) || isFrom(type.getSuperclass(), inPackage));
  }
}
