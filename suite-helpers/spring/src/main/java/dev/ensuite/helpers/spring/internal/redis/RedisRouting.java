package dev.ensuite.helpers.spring.internal.redis;

import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Member;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Routing;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.springframework.core.env.ConfigurableEnvironment;

/** Points an application at its Redis fields, and each connection factory at the caller's test. */
public final class RedisRouting implements Routing {
  private static final String PREFIX = "spring.data.redis.";

  private final Application application;
  private final List<Member> members;

  public RedisRouting(Application application, List<Member> members) {
    this.application = application;
    this.members = members;
  }

  @Override
  public Map<String, Object> properties(ConfigurableEnvironment own) {
    Redis main = (Redis) members.get(0).helper();
    URI uri = main.uri(application.scopeOf(main));
    String[] login = uri.getUserInfo().split(":", 2);
    int database = own.getProperty(PREFIX + "database", Integer.class, 0);
    return Map.of(
        PREFIX + "url",
        uri + "/" + database,
        PREFIX + "host",
        uri.getHost(),
        PREFIX + "port",
        uri.getPort(),
        PREFIX + "username",
        login[0],
        PREFIX + "password",
        login[1],
        PREFIX + "ssl.enabled",
        false);
  }

  @Override
  public Object route(Object bean, String name) {
    if (!Reflect.isA(bean.getClass(), "RedisConnectionFactory")) {
      return bean;
    }
    Redis redis = (Redis) Member.pick(members, name).orElse(members.get(0)).helper();
    return Factories.standIn(application, redis, bean);
  }
}
