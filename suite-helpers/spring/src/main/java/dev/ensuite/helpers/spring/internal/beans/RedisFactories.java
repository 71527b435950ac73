package dev.ensuite.helpers.spring.internal.beans;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.SandboxService;
import dev.ensuite.helpers.sandbox.Work;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Mocks;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.DefaultClientResources;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.jedis.JedisClientConfiguration;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettucePoolingClientConfiguration;
import org.springframework.util.function.SingletonSupplier;

/**
 * Replaces each Redis connection factory by one like it for the lane's server, since the bean may
 * name a sentinel or a cluster. Work with a copy of that server gets a further one.
 */
final class RedisFactories {
  private static final Set<String> CONNECTING = Set.of("getConnection", "getReactiveConnection");

  /** A started factory, and what stops it. */
  private record Started(Object factory) implements AutoCloseable {
    @Override
    public void close() {
      Reflect.call(factory, "destroy");
    }
  }

  private final Application application;

  /** What makes more like each of ours. */
  private final Map<Object, Function<ServiceAddress, Object>> makers =
      Collections.synchronizedMap(new IdentityHashMap<>());

  RedisFactories(Application application) {
    this.application = application;
  }

  /** Call before the bean is initialized, since it may connect then. */
  Object replace(Object bean, String name) {
    Optional<SandboxService> redis = application.rewiring.service("redis", name);
    boolean lettuce = redis.isPresent() && Reflect.isA(bean.getClass(), "LettuceConnectionFactory");
    if (redis.isEmpty()
        || Mocks.behind(bean) != null
        || !(lettuce || Reflect.isA(bean.getClass(), "JedisConnectionFactory"))) {
      return bean;
    }
    Function<ServiceAddress, Object> maker =
        lettuce ? Lettuce.like(bean, application.lane.scope()) : Jedis.like(bean);
    Object ours =
        application
            .lane
            .scope()
            .manage(new Started(maker.apply(application.rewiring.address(redis.get()))))
            .factory;
    makers.put(ours, maker);
    return ours;
  }

  Object route(Object bean, String name) {
    Function<ServiceAddress, Object> maker = makers.get(bean);
    if (maker == null) {
      return bean;
    }
    Addressable redis =
        (Addressable) application.rewiring.service("redis", name).orElseThrow().helper();
    Function<TestScope, Started> start =
        t -> {
          Object factory =
              maker.apply(Actions.unchecked("Cannot reach Redis", () -> redis.serviceAddress(t)));
          return new Started(Reflect.call(factory, "afterPropertiesSet"));
        };
    // Lettuce stops its threads whenever the last client that has connected ends, which would be
    // after each test.
    SingletonSupplier<Object> firstConnection =
        SingletonSupplier.of(() -> Reflect.call(Reflect.call(bean, "getConnection"), "close"));
    return StandIns.intercept(
        bean,
        call -> {
          Work work =
              CONNECTING.contains(call.getMethod().getName())
                  ? application.lane.work("Redis")
                  : null;
          if (work == null || work.isInPlace()) {
            return call.proceed();
          }
          firstConnection.obtain();
          return Reflect.forward(
              work.resource(bean, start).factory, call.getMethod(), call.getArguments());
        });
  }

  private static RedisStandaloneConfiguration server(ServiceAddress at, int database) {
    RedisStandaloneConfiguration server =
        new RedisStandaloneConfiguration(at.uri().getHost(), at.uri().getPort());
    server.setUsername(at.user());
    server.setPassword(at.password());
    server.setDatabase(database);
    return server;
  }

  private static final class Lettuce {
    static Function<ServiceAddress, Object> like(Object original, TestScope lane) {
      LettuceConnectionFactory bean = (LettuceConnectionFactory) original;
      LettuceClientConfiguration own = bean.getClientConfiguration();
      LettuceClientConfiguration ours =
          (own instanceof LettucePoolingClientConfiguration pooling
                  ? LettucePoolingClientConfiguration.builder().poolConfig(pooling.getPoolConfig())
                  : LettuceClientConfiguration.builder())
              .commandTimeout(own.getCommandTimeout())
              .shutdownTimeout(Duration.ZERO)
              .clientResources(own.getClientResources().orElseGet(() -> resources(lane)))
              .clientOptions(own.getClientOptions().orElseGet(ClientOptions::create))
              .build();
      return at -> {
        LettuceConnectionFactory factory =
            new LettuceConnectionFactory(server(at, bean.getDatabase()), ours);
        factory.setShareNativeConnection(bean.getShareNativeConnection());
        factory.setConvertPipelineAndTxResults(bean.getConvertPipelineAndTxResults());
        return factory;
      };
    }

    private static ClientResources resources(TestScope lane) {
      ClientResources resources = DefaultClientResources.create();
      lane.cleanup(() -> resources.shutdown(0, 0, TimeUnit.SECONDS).get(10, TimeUnit.SECONDS));
      return resources;
    }
  }

  private static final class Jedis {
    static Function<ServiceAddress, Object> like(Object original) {
      JedisConnectionFactory bean = (JedisConnectionFactory) original;
      JedisClientConfiguration own = bean.getClientConfiguration();
      JedisClientConfiguration.JedisClientConfigurationBuilder ours =
          JedisClientConfiguration.builder()
              .readTimeout(own.getReadTimeout())
              .connectTimeout(own.getConnectTimeout());
      own.getPoolConfig()
          .filter(any -> own.isUsePooling())
          .ifPresent(pool -> ours.usePooling().poolConfig(pool));
      return at -> new JedisConnectionFactory(server(at, bean.getDatabase()), ours.build());
    }
  }
}
