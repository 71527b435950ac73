package dev.ensuite.helpers.spring.internal.jdbc;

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
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * Points an application at its database fields, and each of its data sources at the caller's test.
 */
public final class DatabaseRouting implements Routing {
  private static final Pattern STANDARD_URL =
      Pattern.compile(
          "spring\\.(datasource(\\.hikari)?|flyway|liquibase)\\.(jdbc-?)?url",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern SCHEMA =
      Pattern.compile("(?i)spring\\.(flyway|liquibase)\\.(schemas|default-?schema)");

  private final Application application;
  private final List<Member> members;

  public DatabaseRouting(Application application, List<Member> members) {
    this.application = application;
    this.members = members;
  }

  private Database.Login login(Member member) {
    return Database.of(member.helper()).login(application.scopeOf(member.helper()));
  }

  /** Returns the fields that can stand in for a URL. */
  private List<Member> fitting(@Nullable String url) {
    return members.stream()
        .filter(
            member ->
                url == null
                    || url.matches("jdbc:(h2|hsqldb|derby).*")
                    || Database.of(member.helper()).replaces(url))
        .toList();
  }

  /** The credentials are inside, where they win over any that the application gives beside it. */
  private String url(Member member, @Nullable String configured) {
    String ours = Database.of(member.helper()).jdbcUrl(application.scopeOf(member.helper()));
    StringBuilder url = new StringBuilder(ours);
    // MariaDB's driver takes a value as it is written.
    PoolSettings.parametersOf(configured)
        .forEach(
            (key, value) ->
                url.append('&')
                    .append(key)
                    .append('=')
                    .append(
                        ours.startsWith("jdbc:mariadb:")
                            ? value
                            : URLEncoder.encode(value, StandardCharsets.UTF_8)));
    return url.toString();
  }

  @Override
  public Map<String, Object> properties(ConfigurableEnvironment own) {
    Map<String, Object> properties = new LinkedHashMap<>();
    String configured = Routing.read(own, "spring.datasource.url");
    Member main = fitting(configured).stream().findFirst().orElse(members.get(0));
    Database.Login login = login(main);
    EmbeddedDefaults.keep(own, configured, login.isPostgres() ? "postgresql" : "mysql", properties);
    properties.put("spring.datasource.url", url(main, configured));
    for (String key : Routing.keys(own)) {
      String value = Routing.read(own, key);
      List<Member> fitting = value == null ? List.of() : fitting(value);
      if (!fitting.isEmpty() || STANDARD_URL.matcher(key.replace('_', '.')).matches()) {
        properties.put(
            key,
            url(
                Member.pick(fitting, key)
                    .orElse(fitting.isEmpty() || fitting.contains(main) ? main : fitting.get(0)),
                value));
      } else if (value != null && value.matches("org\\.(h2|hsqldb|testcontainers)\\..*Driver")) {
        properties.put(key, login.driver());
      } else if (value != null && value.matches(".*\\.(H2|HSQL)Dialect")) {
        properties.put(
            key,
            "org.hibernate.dialect." + (login.isPostgres() ? "PostgreSQL" : "MariaDB") + "Dialect");
      } else if (!login.isPostgres() && SCHEMA.matcher(key).matches()) {
        properties.put(
            key, login.place().replaceFirst(".*/", "")); // in MySQL, a schema is a database
      }
    }
    properties.put("spring.datasource.username", login.user());
    properties.put("spring.datasource.password", login.password());
    properties.put("spring.datasource.driver-class-name", login.driver());
    properties.put("spring.test.database.replace", "NONE");
    boolean viaMySql =
        String.valueOf(Routing.read(own, "spring.r2dbc.url")).contains(":mysql:")
            && !login.isPostgres();
    properties.put(
        "spring.r2dbc.url",
        "r2dbc:" + (viaMySql ? "mysql" : login.scheme()) + "://" + login.place());
    properties.put("spring.r2dbc.username", login.user());
    properties.put("spring.r2dbc.password", login.password());
    return properties;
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
    String configured = PoolSettings.urlOf(source);
    if (fitting(configured).isEmpty()) {
      return bean; // another kind of database
    }
    Member member = memberFor(name, configured);
    Database.Login login = login(member);
    PoolSettings settings = PoolSettings.of(source, login.isPostgres());
    PoolSettings.repoint(
        source, url(member, configured), login.user(), login.password(), login.driver());
    application.onStart(() -> PoolSettings.drain(source));
    return standIn(source, Database.of(member.helper()), settings);
  }

  private Member memberFor(String bean, @Nullable String url) {
    return Member.pick(fitting(url), bean)
        .or(
            () ->
                members.stream()
                    .filter(
                        member ->
                            bean.equals("dataSource")
                                && url != null
                                && url.contains(login(member).place()))
                    .findFirst())
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "The data source '"
                        + bean
                        + "' has none of the names of the sandbox's database fields, "
                        + members.stream().map(Member::name).toList()
                        + ". Name a field after each data source."));
  }

  /** Marks a data source that has its stand-in. */
  public interface Routed {}

  private Object standIn(DataSource pool, Database database, PoolSettings settings) {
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
