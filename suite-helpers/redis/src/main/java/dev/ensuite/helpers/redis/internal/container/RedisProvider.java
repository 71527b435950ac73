package dev.ensuite.helpers.redis.internal.container;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import dev.ensuite.helpers.services.spi.Addressable;

import dev.ensuite.helpers.redis.Redis;
/** Offers the helper to the sandbox. */
public final class RedisProvider implements ServiceProvider {
  @Override public String kind() { return "redis"; }

  @Override public Class<? extends Addressable> helperType() { return Redis.class; }
}
