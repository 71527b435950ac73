package dev.ensuite.helpers.spring.internal.beans;

import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.Rewiring;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * Finds which servers an application uses, by the beans that it is going to have. It looks as late
 * as it can, since containers and their properties come from beans too.
 */
final class Usage {
  private static final String DETAILS =
      "org.springframework.boot.autoconfigure.service.connection.ConnectionDetails";
  private static final String STARTABLE = "org.testcontainers.lifecycle.Startable";
  private static final String REGISTRAR =
      "org.springframework.test.context.DynamicPropertyRegistrar";
  private static final List<String> SQL =
      List.of("javax.sql.DataSource", "io.r2dbc.spi.ConnectionFactory");
  private static final List<String> REDIS =
      List.of(
          "org.springframework.data.redis.connection.RedisConnectionFactory",
          "org.springframework.data.redis.connection.ReactiveRedisConnectionFactory",
          "org.redisson.api.RedissonClient",
          "io.lettuce.core.AbstractRedisClient",
          "redis.clients.jedis.util.Pool",
          "redis.clients.jedis.UnifiedJedis");
  private static final List<String> KAFKA =
      List.of(
          "org.springframework.kafka.core.ProducerFactory",
          "org.springframework.kafka.core.ConsumerFactory",
          "org.springframework.kafka.config.StreamsBuilderFactoryBean",
          "org.apache.kafka.clients.producer.Producer",
          "org.apache.kafka.clients.consumer.Consumer",
          "org.apache.kafka.streams.KafkaStreams");
  private static final Pattern READS_AN_ADDRESS =
      Pattern.compile(
          ".*(DataSource|Jpa|Hibernate|SqlInitialization|Flyway|Liquibase|Redis|Kafka|R2dbc).*Properties");
  private static final Pattern BOOTS_OWN =
      Pattern.compile(
          "(?i)spring[._](datasource([._]hikari)?|flyway|liquibase|r2dbc)[._](jdbc[-_]?)?url");

  private final ConfigurableListableBeanFactory beans;
  private final Rewiring rewiring;
  private final PropertyOverlay properties;
  private final AtomicBoolean looked = new AtomicBoolean();

  Usage(ConfigurableApplicationContext context, Rewiring rewiring, PropertyOverlay properties) {
    this.beans = context.getBeanFactory();
    this.rewiring = rewiring;
    this.properties = properties;
  }

  /**
   * Guesses from the properties which servers it will use, before any configuration class is read.
   * A slice or a container may make any of them needless.
   */
  List<String> likelyKinds() {
    if (own("spring.boot.enableautoconfiguration", "").equals("false")) {
      return List.of();
    }
    List<String> kinds = new ArrayList<>();
    Matcher url =
        Pattern.compile("jdbc:(postgresql|mysql|mariadb):").matcher(properties.staticUrl());
    if (url.lookingAt()) {
      kinds.add(url.group(1).replace("mariadb", "mysql"));
    }
    if (Reflect.has(REDIS.get(0))) {
      kinds.add("redis");
    }
    if (Reflect.has(KAFKA.get(0))
        && !Reflect.has(STARTABLE)
        && properties.own("spring.embedded.kafka.brokers") == null) {
      kinds.add("kafka");
    }
    return kinds;
  }

  /** Comes before each bean is made. */
  void before(Class<?> type) {
    if (!looked.get()
        && (beans.isConfigurationFrozen() || isClient(type))
        && !isMakingASource()
        && !looked.getAndSet(true)) {
      look();
    }
  }

  /** Whether beans may yet start containers, or add properties. */
  boolean hasSources() {
    return !namesOf(List.of(STARTABLE, REGISTRAR)).isEmpty();
  }

  /** Those that it would ask cannot answer before they are made. */
  private boolean isMakingASource() {
    return namesOf(List.of(DETAILS, STARTABLE, REGISTRAR)).stream()
        .filter(name -> !readsProperties(name))
        .anyMatch(
            name -> beans.isCurrentlyInCreation(name) || beans.isCurrentlyInCreation(maker(name)));
  }

  private static boolean isClient(Class<?> type) {
    return READS_AN_ADDRESS.matcher(type.getSimpleName()).matches()
        || Stream.of(SQL, REDIS, KAFKA)
            .flatMap(List::stream)
            .anyMatch(name -> Reflect.isA(type, name));
  }

  private List<String> namesOf(List<String> types) {
    return types.stream()
        .filter(Reflect::has)
        .flatMap(
            type ->
                Stream.of(
                    beans.getBeanNamesForType(
                        ClassUtils.resolveClassName(type, null), true, false)))
        .toList();
  }

  private void look() {
    boolean sql = !namesOf(SQL).isEmpty();
    boolean redis = !namesOf(REDIS).isEmpty();
    boolean kafka = !namesOf(KAFKA).isEmpty();
    if (!(sql || redis || kafka || hasSources())) {
      return;
    }
    runRegistrars();
    namesOf(List.of(STARTABLE)).forEach(beans::getBean);
    if (sql) {
      databases();
    }
    if (redis) {
      rewiring.uses(detail("Redis|DataRedis", Usage::redisUrl).orElseGet(this::redisUrl), "", "");
    }
    if (kafka
        && !namesOf(List.of("org.springframework.kafka.test.EmbeddedKafkaBroker")).isEmpty()) {
      rewiring.leave("Spring's embedded Kafka broker", "the tests have started it themselves");
    } else if (kafka) {
      String servers =
          detail("Kafka", Usage::kafkaServers)
              .orElseGet(() -> own("spring.kafka.bootstrap-servers", "localhost:9092"));
      rewiring.uses(
          "kafka://" + servers.replaceFirst("^\\[?(\\w+://)?", "").replaceFirst("[,\\]].*", ""),
          "",
          "");
    }
    properties.askProviders();
  }

  /**
   * Spring would run them once all post-processors are made, which is too late for a web server's
   * beans.
   */
  private void runRegistrars() {
    for (String name :
        namesOf(
            List.of(
                "org.springframework.test.context.support.DynamicPropertyRegistrarBeanInitializer"))) {
      if (!beans.isConfigurationFrozen() && !beans.containsSingleton(name)) {
        Reflect.call(beans.getBean(name), "initialize", beans);
      }
    }
  }

  private void databases() {
    Optional<String> main =
        detail("Jdbc", details -> Reflect.call(details, "getJdbcUrl").toString())
            .or(() -> detail("R2dbc", Usage::r2dbcUrl))
            .or(this::configuredDatabase);
    main.ifPresent(
        url -> {
          rewiring.uses(
              url, own("spring.datasource.username", ""), own("spring.datasource.password", ""));
          properties.mainDatabaseIs(url);
        });
    for (String key : properties.own().keys()) {
      if (key.matches("(?i).*(datasource|jdbc|db|database).*url")
          && !BOOTS_OWN.matcher(key).matches()
          && Rewiring.isDatabaseUrl(own(key, ""))) {
        String stem = key.replaceFirst("(?i)(jdbc[-_]?)?url$", "");
        rewiring.uses(own(key, ""), own(stem + "username", ""), own(stem + "password", ""));
      }
    }
  }

  private Optional<String> configuredDatabase() {
    if (namesOf(SQL).stream().anyMatch(this::isSlicesOwn)) {
      return Optional.of(embedded());
    }
    return Stream.of(
            "spring.datasource.hikari.jdbc-url", "spring.datasource.url", "spring.r2dbc.url")
        .map(key -> own(key, ""))
        .filter(Rewiring::isDatabaseUrl)
        .findFirst()
        .or(() -> namesOf(SQL).stream().filter(this::isBoots).map(name -> embedded()).findAny());
  }

  private static String embedded() {
    return Reflect.has("org.h2.Driver") || !Reflect.has("org.hsqldb.jdbc.JDBCDriver")
        ? "jdbc:h2:mem:"
        : "jdbc:hsqldb:mem:";
  }

  private boolean isSlicesOwn(String name) {
    return maker(name).contains("TestDatabaseAutoConfiguration");
  }

  private boolean isBoots(String name) {
    return maker(name).startsWith("org.springframework.boot.");
  }

  private String maker(String name) {
    String plain = name.replaceFirst("^&", "");
    if (!beans.containsBeanDefinition(plain)) {
      return "";
    }
    BeanDefinition definition = beans.getBeanDefinition(plain);
    return Objects.toString(
        definition.getFactoryBeanName(), Objects.toString(definition.getBeanClassName(), ""));
  }

  /**
   * Asks the bean of {@code @ServiceConnection} or Docker Compose, which wins over every property.
   */
  private Optional<String> detail(String kinds, Function<Object, String> question) {
    for (String name : namesOf(List.of(DETAILS))) {
      Class<?> type = beans.getType(name, false);
      if (type != null
          && !readsProperties(name)
          && Stream.concat(Stream.of(type), ClassUtils.getAllInterfacesForClassAsSet(type).stream())
              .anyMatch(face -> face.getSimpleName().matches("(" + kinds + ")ConnectionDetails"))) {
        return Optional.of(question.apply(ConnectionDetails.declared(beans.getBean(name))));
      }
    }
    return Optional.empty();
  }

  /** Some of Boot's readers of properties are declared by their interface. */
  private boolean readsProperties(String name) {
    Class<?> type = beans.getType(name, false);
    return type != null
        && (type.getSimpleName().startsWith("Properties") || (type.isInterface() && isBoots(name)));
  }

  private static String r2dbcUrl(Object details) {
    Object options = Reflect.call(details, "getConnectionFactoryOptions");
    UnaryOperator<String> part =
        name ->
            String.valueOf(
                Reflect.call(
                    options,
                    "getRequiredValue",
                    Reflect.call(
                        ClassUtils.resolveClassName("io.r2dbc.spi.Option", null),
                        "valueOf",
                        name)));
    return "r2dbc:"
        + part.apply("driver")
        + "://"
        + part.apply("host")
        + ":"
        + part.apply("port")
        + "/"
        + part.apply("database");
  }

  private static String redisUrl(Object details) {
    Object server = Reflect.call(details, "getStandalone");
    return "redis://" + Reflect.call(server, "getHost") + ":" + Reflect.call(server, "getPort");
  }

  private String redisUrl() {
    return own(
        "spring.data.redis.url",
        "redis://"
            + own("spring.data.redis.host", "localhost")
            + ":"
            + own("spring.data.redis.port", "6379"));
  }

  private static String kafkaServers(Object details) {
    return Reflect.call(details, "getBootstrapServers").toString();
  }

  private String own(String key, String otherwise) {
    return Objects.requireNonNullElse(properties.own(key), otherwise);
  }

  /** All that the application's properties and connection details say. */
  String values() {
    StringBuilder all = new StringBuilder();
    for (String key : properties.own().keys()) {
      all.append(own(key, "")).append('\n');
    }
    for (String name : namesOf(List.of(DETAILS, "org.testcontainers.containers.ContainerState"))) {
      Object bean = beans.getSingleton(name);
      Object container =
          bean == null || !Reflect.isA(bean.getClass(), "ContainerConnectionDetails")
              ? bean
              : Reflect.get(bean, "container");
      if (container != null
          && Reflect.isA(container.getClass(), "ContainerState")
          && Reflect.call(container, "isRunning").equals(true)) {
        for (Object port : (List<?>) Reflect.call(container, "getExposedPorts")) {
          all.append(Reflect.call(container, "getMappedPort", port)).append('\n');
        }
      }
    }
    return all.toString();
  }
}
