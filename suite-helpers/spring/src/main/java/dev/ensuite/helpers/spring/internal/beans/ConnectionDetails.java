package dev.ensuite.helpers.spring.internal.beans;

import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.Rewiring;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Boot's ConnectionDetails beans win over every property. {@code @ServiceConnection} and Docker
 * Compose make them. Those of a sandboxed kind answer with the lane's address instead.
 */
record ConnectionDetails(Rewiring rewiring, boolean infers) {
  private static final Pattern KINDS =
      Pattern.compile("(Jdbc|Flyway|Liquibase|R2dbc|Redis|DataRedis|Kafka)ConnectionDetails");

  /** Returns the bean that the application has declared, where this is its stand-in. */
  static Object declared(Object bean) {
    return Proxy.isProxyClass(bean.getClass())
            && Proxy.getInvocationHandler(bean) instanceof Answers ours
        ? ours.bean
        : bean;
  }

  Object route(Object bean, String name) {
    Class<?> type = bean.getClass();
    if (!Reflect.isA(
            type, "org.springframework.boot.autoconfigure.service.connection.ConnectionDetails")
        || type.getSimpleName().startsWith("Properties")) {
      return bean;
    }
    Class<?>[] faces = ClassUtils.getAllInterfaces(bean);
    // The services of an application that infers them may come after this bean.
    return Stream.of(faces)
            .anyMatch(
                face ->
                    infers
                        ? KINDS.matcher(face.getSimpleName()).matches()
                        : !answersFor(face, bean, name).isEmpty())
        ? Proxy.newProxyInstance(type.getClassLoader(), faces, new Answers(this, bean, name))
        : bean;
  }

  private record Answers(ConnectionDetails details, Object bean, String name)
      implements InvocationHandler {
    @Override
    public @Nullable Object invoke(
        Object self, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
      Map<String, Object> its = details.answersFor(method.getDeclaringClass(), bean, name);
      if (its.isEmpty()) {
        return Reflect.forward(bean, method, arguments);
      }
      return its.containsKey(method.getName())
          ? its.get(method.getName())
          : InvocationHandler.invokeDefault(self, method, arguments);
    }
  }

  private Map<String, Object> answersFor(Class<?> face, Object bean, String name) {
    Map<String, Object> answers = new HashMap<>();
    switch (face.getSimpleName().replaceFirst("ConnectionDetails$", "")) {
      case "Jdbc", "Flyway", "Liquibase" -> {
        Map<String, String> ours =
            rewiring.database(ask(() -> Reflect.call(bean, "getJdbcUrl")), name);
        if (!ours.isEmpty()) {
          Map.of(
                  "getJdbcUrl",
                  "url",
                  "getUsername",
                  "user",
                  "getPassword",
                  "password",
                  "getDriverClassName",
                  "driver")
              .forEach((method, part) -> answers.put(method, ours.get(part)));
        }
      }
      case "R2dbc" -> {
        Class<?> options =
            ClassUtils.getMethod(face, "getConnectionFactoryOptions").getReturnType();
        String own = ask(() -> Reflect.call(bean, "getConnectionFactoryOptions").toString());
        String vendor =
            own == null ? "" : own.replaceFirst("(?s).*?(postgres|mysql|mariadb|$).*", "$1");
        String url =
            rewiring.database(own == null ? null : "r2dbc:" + vendor + "://", name).get("r2dbc");
        if (url != null) {
          answers.put("getConnectionFactoryOptions", Reflect.call(options, "parse", url));
        }
      }
      case "Redis", "DataRedis" ->
          rewiring
              .service("redis", name)
              .map(rewiring::address)
              .ifPresent(
                  at -> {
                    Class<?> standalone =
                        ClassUtils.getMethod(face, "getStandalone").getReturnType();
                    answers.put(
                        "getStandalone",
                        Reflect.call(standalone, "of", at.uri().getHost(), at.uri().getPort()));
                    answers.put("getUsername", at.user());
                    answers.put("getPassword", at.password());
                  });
      case "Kafka" ->
          rewiring
              .service("kafka", name)
              .map(rewiring::address)
              .ifPresent(
                  at -> answers.put("getBootstrapServers", List.of(at.uri().getAuthority())));
      default -> {}
    }
    return answers;
  }

  /** Returns null if it cannot tell, as when its container has not been started. */
  private static @Nullable String ask(Supplier<Object> question) {
    try {
      return question.get() instanceof String text ? text : null;
    } catch (RuntimeException notRunning) {
      return null;
    }
  }
}
