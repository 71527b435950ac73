package dev.ensuite.helpers.spring.internal.redis;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.redis.Redis;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Work;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.DefaultClientResources;
import java.net.URI;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.util.function.SingletonSupplier;

/** Makes connection factories like the application's own, for other servers. */
final class Factories {
  private static final Set<String> CONNECTING = Set.of("getConnection", "getReactiveConnection");

  /** A started factory, and what stops it. */
  private record Started(Object factory) implements AutoCloseable {
    @Override
    public void close() {
      Reflect.call(factory, "destroy");
    }
  }

  private Factories() {}

  /** Even the start goes through a new factory, since the bean may name a cluster or a sentinel. */
  static Object standIn(Application application, Redis redis, Object bean) {
    Function<URI, Object> maker =
        Reflect.isA(bean.getClass(), "LettuceConnectionFactory")
            ? Lettuce.like(application, (LettuceConnectionFactory) bean)
            : Jedis.like(bean);
    Function<TestScope, Started> start =
        t -> {
          Object factory = maker.apply(redis.uri(t));
          Reflect.call(factory, "afterPropertiesSet");
          return new Started(factory);
        };
    TestScope root = application.scopeOf(redis);
    Supplier<Started> own = SingletonSupplier.of(() -> root.manage(start.apply(root)));
    // Lettuce stops its threads whenever the last client that has connected ends, which would be
    // after each test.
    SingletonSupplier<Object> firstConnection =
        SingletonSupplier.of(
            () -> Reflect.call(Reflect.call(own.get().factory, "getConnection"), "close"));
    return Reflect.intercept(
        bean,
        call -> {
          if (!CONNECTING.contains(call.getMethod().getName())) {
            return call.proceed();
          }
          Work work = null;
          if (isSubscriber()) {
            application
                .tracing()
                .warnParallelTests(
                    "The application has a Redis message listener, which hears only tests that run"
                        + " alone: @Isolated in Jupiter, exclusive in a suite.");
          } else {
            work = application.work("Redis");
          }
          if (work != null) {
            firstConnection.obtain();
          }
          Started its = work == null ? own.get() : work.resource(bean, start);
          return Reflect.forward(its.factory, call.getMethod(), call.getArguments());
        });
  }

  /** A listener container outlives the test that happens to make it subscribe. */
  private static boolean isSubscriber() {
    return Work.CURRENT.get() == null
        && StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .limit(12)
                        .anyMatch(
                            frame ->
                                frame.getClassName().contains("RedisMessageListenerContainer")));
  }

  private static RedisStandaloneConfiguration server(URI uri, int database) {
    String[] login = uri.getUserInfo().split(":", 2);
    RedisStandaloneConfiguration server =
        new RedisStandaloneConfiguration(uri.getHost(), uri.getPort());
    server.setUsername(login[0]);
    server.setPassword(login[1]);
    server.setDatabase(database);
    return server;
  }

  private static final class Lettuce {
    static Function<URI, Object> like(Application application, LettuceConnectionFactory bean) {
      LettuceClientConfiguration own = bean.getClientConfiguration();
      ClientResources resources = DefaultClientResources.create();
      application.atEnd(() -> resources.shutdown(0, 0, TimeUnit.SECONDS).get(10, TimeUnit.SECONDS));
      LettuceClientConfiguration ours =
          LettuceClientConfiguration.builder()
              .commandTimeout(own.getCommandTimeout())
              .shutdownTimeout(Duration.ZERO)
              .clientResources(resources)
              .clientOptions(own.getClientOptions().orElseGet(ClientOptions::create))
              .build();
      return uri -> {
        LettuceConnectionFactory factory =
            new LettuceConnectionFactory(server(uri, bean.getDatabase()), ours);
        factory.setShareNativeConnection(bean.getShareNativeConnection());
        factory.setConvertPipelineAndTxResults(bean.getConvertPipelineAndTxResults());
        return factory;
      };
    }
  }

  private static final class Jedis {
    static Function<URI, Object> like(Object bean) {
      if (!Reflect.isA(bean.getClass(), "JedisConnectionFactory")) {
        throw new IllegalStateException(
            "The sandbox knows the connection factories of Lettuce and Jedis, and the application"
                + " has a "
                + bean.getClass().getName()
                + ".");
      }
      int database = (Integer) Reflect.call(bean, "getDatabase");
      return uri -> new JedisConnectionFactory(server(uri, database));
    }
  }
}
