package dev.ensuite.helpers.redis.internal;

import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.io.IOException;
import java.util.Optional;

/** Offers the helper to the sandbox. */
public final class RedisProvider implements ServiceProvider {
  @Override
  public String kind() {
    return "redis";
  }

  @Override
  public Class<? extends Addressable> helperType() {
    return Redis.class;
  }

  @Override
  public Optional<String> cannotRestore(DeclaredContainer container) {
    try (Resp redis = ContainerServer.of(container).connect()) {
      String info = (String) redis.call("INFO", "all");
      Contents.readConfig(redis);
      return info.matches("(?s).*\n(redis_version:[1-4]\\.|cluster_enabled:1).*")
          ? Optional.of("a restore takes a single Redis, 5 or later")
          : Optional.empty();
    } catch (IOException | IllegalStateException e) {
      return Optional.of("it refuses what a restore needs: " + e.getMessage());
    }
  }
}
