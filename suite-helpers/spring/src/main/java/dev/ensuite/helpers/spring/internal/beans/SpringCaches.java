package dev.ensuite.helpers.spring.internal.beans;

import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.Work;
import dev.ensuite.helpers.spring.internal.Application;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCache;
import org.springframework.cache.support.NoOpCache;
import org.springframework.util.ClassUtils;

/**
 * Spring's caches. A test in place has the real ones, emptied before and after it, unless they may
 * serve other lanes too, as a JCache manager does. Any other test has plain maps of its own.
 */
final class SpringCaches {
  private final Lane lane;
  private final boolean hasRedis;
  private final Set<Cache> used = ConcurrentHashMap.newKeySet();

  SpringCaches(Application application) {
    this.lane = application.lane;
    this.hasRedis = application.rewiring.service("redis", "").isPresent();
    lane.onHandOver(
        () -> {
          for (Cache cache : List.copyOf(used)) {
            used.remove(cache);
            cache.invalidate();
          }
        });
  }

  Object route(Object bean, String name) {
    if (!(bean instanceof CacheManager)
        || (hasRedis && Reflect.isA(bean.getClass(), "RedisCacheManager"))) {
      return bean;
    }
    Map<Cache, Object> standIns = new ConcurrentHashMap<>();
    return StandIns.intercept(
        bean,
        call -> {
          Object result = call.proceed();
          return result instanceof Cache cache
              ? standIns.computeIfAbsent(cache, this::standIn)
              : result;
        });
  }

  private Object standIn(Cache real) {
    boolean isLanes =
        real instanceof ConcurrentMapCache || Reflect.isA(real.getClass(), "CaffeineCache");
    return StandIns.intercept(
        real,
        call -> {
          Method method = call.getMethod();
          Work work =
              lane.workIfKnown()
                  .filter(any -> !any.hasEnded() && !any.isApplications())
                  .orElse(null);
          boolean isReal =
              work == null
                  ? isLanes && !lane.isServing()
                  : work.isInPlace() && (isLanes || work.runsAlone());
          if (isReal
              || ClassUtils.getMethodIfAvailable(
                      Cache.class, method.getName(), method.getParameterTypes())
                  == null) {
            used.add(real);
            return call.proceed();
          }
          Cache own =
              work == null
                  ? new NoOpCache(real.getName())
                  : work.resource(real, t -> new ConcurrentMapCache(real.getName()));
          return Reflect.forward(
              own,
              Cache.class.getMethod(method.getName(), method.getParameterTypes()),
              call.getArguments());
        });
  }
}
