package dev.ensuite.helpers.spring.internal.beans;

import static java.util.Objects.requireNonNull;

import dev.ensuite.Action;
import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.spring.internal.Application;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.Profiles;

/**
 * The beans that run Flyway and Liquibase. One that would do what another context's has done is
 * turned off for its start, and its database becomes a copy of that one's.
 */
final class Migrations {
  private static final String FLYWAY = "FlywayMigrationInitializer";
  private static final String LIQUIBASE = "SpringLiquibase";

  private final Application application;
  private final Environment environment;
  private final Map<Object, Action> running = Collections.synchronizedMap(new IdentityHashMap<>());

  Migrations(Application application, Environment environment) {
    this.environment = environment;
    this.application = application;
  }

  /** Comes before each bean is initialized. */
  void before(Object bean) {
    boolean isFlyways = Reflect.isA(bean.getClass(), FLYWAY);
    if (isFlyways || Reflect.isA(bean.getClass(), LIQUIBASE)) {
      running.put(
          bean,
          Actions.unchecked(
              "Cannot give the application its migrated database", () -> begin(bean, isFlyways)));
    }
  }

  void after(Object bean) {
    Action end = running.remove(bean);
    if (end != null) {
      Actions.unchecked(
          "Cannot save the application's migrated database",
          () -> {
            end.run();
            return bean;
          });
    }
  }

  private Action begin(Object bean, boolean isFlyways) throws Exception {
    long began = System.nanoTime();
    Object settings =
        isFlyways
            ? Reflect.call(requireNonNull(Reflect.get(bean, "flyway")), "getConfiguration")
            : bean;
    Optional<Object> key =
        isPlain(bean) && !application.lane.isServing()
            ? MigrationKey.of(settings)
            : Optional.empty();
    Optional<Action> afterRunning =
        key.isPresent() && Reflect.call(settings, "getDataSource") instanceof DataSource source
            ? application.rewiring.copyIfMigrated(source, key.get())
            : Optional.of(() -> {});
    Action end = afterRunning.isPresent() ? afterRunning.get() : turnOff(bean, isFlyways);
    String name =
        (isFlyways ? "Flyway" : "Liquibase") + (afterRunning.isEmpty() ? ", by a copy" : "");
    return () -> {
      end.run();
      Duration took = Duration.ofNanos(System.nanoTime() - began);
      application.lane.scope().reportStart("migration", name, took, "");
    };
  }

  /**
   * A subclass or a strategy may do anything. JHipster's is plain unless a profile says otherwise.
   */
  private boolean isPlain(Object bean) {
    String type = bean.getClass().getName();
    if (type.matches("org\\.springframework\\.boot\\..*\\." + FLYWAY)) {
      return Reflect.get(bean, "migrationStrategy") == null;
    }
    boolean isKnown =
        type.matches("(org\\.springframework\\.boot|liquibase)\\..*" + LIQUIBASE)
            || (type.equals("tech.jhipster.config.liquibase.AsyncSpringLiquibase")
                && !environment.acceptsProfiles(Profiles.of("dev", "heroku", "no-liquibase")));
    return isKnown && Boolean.TRUE.equals(Reflect.get(bean, "shouldRun"));
  }

  /** Returns what turns it on again, for a test that calls it. */
  private static Action turnOff(Object bean, boolean isFlyways) throws ClassNotFoundException {
    if (!isFlyways) {
      Reflect.set(bean, "shouldRun", false);
      return () -> Reflect.set(bean, "shouldRun", true);
    }
    Class<?> strategy =
        Class.forName(bean.getClass().getPackageName() + ".FlywayMigrationStrategy");
    Reflect.set(bean, "migrationStrategy", Reflect.proxy(strategy, (self, method, flyway) -> null));
    return () -> Reflect.set(bean, "migrationStrategy", null);
  }
}
