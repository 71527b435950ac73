package dev.ensuite.helpers.spring.internal.memory;

import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Routing;
import dev.ensuite.helpers.spring.internal.Work;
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
 * Spring's caches. A test that runs alone has the real ones, emptied before and after it. Any other
 * has plain maps of its own, also on its turn at a mock: a JCache manager serves the whole JVM.
 */
public final class SpringCaches implements Routing {
  private final Application application;
  private final boolean hasRedis;
  private final Set<Cache> used = ConcurrentHashMap.newKeySet();

  public SpringCaches(Application application, boolean hasRedis) {
    this.application = application;
    this.hasRedis = hasRedis;
    application.onChangeOfOwner(
        () -> {
          for (Cache cache : List.copyOf(used)) {
            used.remove(cache);
            cache.invalidate();
          }
        });
  }

  @Override
  public Object route(Object bean, String name) {
    if (!(bean instanceof CacheManager)
        || (hasRedis && Reflect.isA(bean.getClass(), "RedisCacheManager"))) {
      return bean;
    }
    Map<Cache, Object> standIns = new ConcurrentHashMap<>();
    return Reflect.intercept(
        bean,
        call -> {
          Object result = call.proceed();
          return result instanceof Cache cache
              ? standIns.computeIfAbsent(cache, this::standIn)
              : result;
        });
  }

  private Object standIn(Cache real) {
    return Reflect.intercept(
        real,
        call -> {
          Method method = call.getMethod();
          Work work = application.traced();
          boolean isReal =
              work == null ? !application.isServing() : work.runsAlone() && !work.hasEnded();
          if (isReal
              || ClassUtils.getMethodIfAvailable(
                      Cache.class, method.getName(), method.getParameterTypes())
                  == null) {
            used.add(real);
            return call.proceed();
          }
          Cache own =
              work == null || work.hasEnded()
                  ? new NoOpCache(real.getName())
                  : work.resource(real, t -> new ConcurrentMapCache(real.getName()));
          return Reflect.forward(
              own,
              Cache.class.getMethod(method.getName(), method.getParameterTypes()),
              call.getArguments());
        });
  }
}
