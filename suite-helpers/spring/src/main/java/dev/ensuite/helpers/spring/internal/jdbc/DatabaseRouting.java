package dev.ensuite.helpers.spring.internal.jdbc;

import dev.ensuite.helpers.postgres.Address;
import dev.ensuite.helpers.postgres.Postgres;
import dev.ensuite.helpers.spring.internal.Application;
import dev.ensuite.helpers.spring.internal.Member;
import dev.ensuite.helpers.spring.internal.Reflect;
import dev.ensuite.helpers.spring.internal.Routing;
import dev.ensuite.helpers.spring.internal.Work;
import java.lang.reflect.Method;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/**
 * Points an application at its Postgres fields, and each of its data sources at the caller's test.
 */
public final class DatabaseRouting implements Routing {
  private static final Pattern OURS_TO_REPLACE =
      Pattern.compile("jdbc:(tc:)?(postgres|postgis|h2|hsqldb|derby).*");
  private static final Pattern STANDARD_URL =
      Pattern.compile(
          "spring\\.(datasource(\\.hikari)?|flyway|liquibase)\\.(jdbc-?)?url",
          Pattern.CASE_INSENSITIVE);
  private static final String DRIVER = "org.postgresql.Driver";

  private final Application application;
  private final List<Member> members;

  public DatabaseRouting(Application application, List<Member> members) {
    this.application = application;
    this.members = members;
  }

  private Address address(Member member) {
    return ((Postgres) member.helper()).address(application.scopeOf(member.helper()));
  }

  /** The credentials are inside, where they win over any that the application gives beside it. */
  private String url(Member member, @Nullable String configured) {
    String ours = ((Postgres) member.helper()).jdbcUrl(application.scopeOf(member.helper()));
    StringBuilder url = new StringBuilder(ours);
    PoolSettings.parametersOf(configured)
        .forEach(
            (key, value) ->
                url.append('&')
                    .append(key)
                    .append('=')
                    .append(URLEncoder.encode(value, StandardCharsets.UTF_8)));
    return url.toString();
  }

  @Override
  public Map<String, Object> properties(ConfigurableEnvironment own) {
    Map<String, Object> properties = new LinkedHashMap<>();
    Member main = members.get(0);
    String configured = Routing.read(own, "spring.datasource.url");
    EmbeddedDefaults.keep(own, configured, properties);
    properties.put("spring.datasource.url", url(main, configured));
    for (String key : keys(own)) {
      String value = Routing.read(own, key);
      boolean standard = STANDARD_URL.matcher(key.replace('_', '.')).matches();
      if (standard || (value != null && OURS_TO_REPLACE.matcher(value).matches())) {
        properties.put(key, url(Member.pick(members, key).orElse(main), value));
      } else if (value != null && value.matches("org\\.(h2|hsqldb|testcontainers)\\..*Driver")) {
        properties.put(key, DRIVER);
      } else if (value != null && value.matches(".*\\.(H2|HSQL)Dialect")) {
        properties.put(key, "org.hibernate.dialect.PostgreSQLDialect");
      }
    }
    Address address = address(main);
    properties.put("spring.datasource.username", address.user());
    properties.put("spring.datasource.password", address.password());
    properties.put("spring.datasource.driver-class-name", DRIVER);
    properties.put("spring.test.database.replace", "NONE");
    properties.put("spring.r2dbc.url", "r2dbc:postgresql://" + address);
    properties.put("spring.r2dbc.username", address.user());
    properties.put("spring.r2dbc.password", address.password());
    return properties;
  }

  private static Set<String> keys(ConfigurableEnvironment environment) {
    Set<String> keys = new LinkedHashSet<>();
    for (PropertySource<?> source : environment.getPropertySources()) {
      // Asking a dynamic property may start the container that the sandbox replaces.
      if (source instanceof EnumerablePropertySource<?> listed
          && !source.getName().startsWith("Dynamic Test")) {
        keys.addAll(List.of(listed.getPropertyNames()));
      }
    }
    return keys;
  }

  @Override
  public Object route(Object bean, String name) {
    if (!(bean instanceof DataSource source) || bean instanceof Routed) {
      return bean;
    }
    if (Reflect.isA(bean.getClass(), "DelegatingDataSource")) {
      if (Reflect.get(bean, "targetDataSource") instanceof DataSource target) {
        Reflect.set(bean, "targetDataSource", route(target, name));
      }
      return bean;
    }
    if (Reflect.get(bean, "resolvedDataSources") instanceof Map<?, ?> targets) {
      Map<Object, Object> routed = new HashMap<>();
      targets.forEach((key, target) -> routed.put(key, route(target, name + key)));
      Reflect.set(bean, "resolvedDataSources", routed);
      if (Reflect.get(bean, "resolvedDefaultDataSource") instanceof DataSource target) {
        Reflect.set(bean, "resolvedDefaultDataSource", route(target, name));
      }
      return bean;
    }
    PoolSettings settings = PoolSettings.of(source);
    String configured = settings.url();
    if (configured != null && !OURS_TO_REPLACE.matcher(configured).matches()) {
      return bean; // another kind of database
    }
    Member member = memberFor(name, configured);
    Address address = address(member);
    PoolSettings.repoint(
        source, url(member, configured), address.user(), address.password(), DRIVER);
    application.onStart(() -> PoolSettings.drain(source));
    return standIn(source, (Postgres) member.helper(), settings);
  }

  private Member memberFor(String bean, @Nullable String url) {
    return Member.pick(members, bean)
        .or(
            () ->
                members.stream()
                    .filter(
                        member ->
                            bean.equals("dataSource")
                                && url != null
                                && url.contains(address(member).toString()))
                    .findFirst())
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The data source '"
                        + bean
                        + "' has none of the names of the sandbox's Postgres fields, "
                        + members.stream().map(Member::name).toList()
                        + ". Name a field after each data source."));
  }

  /** Marks a data source that has its stand-in. */
  public interface Routed {}

  private Object standIn(DataSource pool, Postgres database, PoolSettings settings) {
    return Reflect.intercept(
        pool,
        call -> {
          Method method = call.getMethod();
          Object self = ((ProxyMethodInvocation) call).getProxy();
          if (method.getName().equals("unwrap")
              && ((Class<?>) call.getArguments()[0]).isInstance(self)) {
            return self;
          }
          if (method.getName().equals("getMinimumIdle")) {
            return settings.minimumIdle();
          }
          if (!method.getName().equals("getConnection")) {
            return call.proceed();
          }
          TestPool own;
          try {
            Work work = application.work("the database");
            if (work == null) {
              return call.proceed();
            }
            own = work.resource(pool, t -> new TestPool(database, t, settings));
          } catch (IllegalStateException refused) {
            throw new SQLException(refused.getMessage(), "08004", refused);
          }
          return own.take();
        },
        Routed.class);
  }
}
