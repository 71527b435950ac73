package dev.ensuite.helpers.spring.internal.beans;

import dev.ensuite.helpers.sandbox.Reflect;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.sql.Connection;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.util.ReflectionUtils;

/** Objects that take a bean's place. */
final class StandIns {
  private StandIns() {}

  /** Returns a stand-in of the bean's own class if that can be extended, else of its interfaces. */
  static Object intercept(Object bean, MethodInterceptor interceptor) {
    Class<?> type = bean.getClass();
    ProxyFactory factory = new ProxyFactory(bean);
    factory.setOpaque(true);
    factory.setProxyTargetClass(
        !Modifier.isFinal(type.getModifiers())
            && (Modifier.isPublic(type.getModifiers()) || !type.getModule().isNamed()));
    factory.addAdvice(interceptor);
    Class<?> extended = JdkPools.extendable(type);
    if (extended != type) {
      factory.setTargetSource(
          new SingletonTargetSource(bean) {
            @Override
            public Class<?> getTargetClass() {
              return extended;
            }
          });
    }
    Object standIn =
        factory.getProxy(
            (extended.getModule().isNamed() ? StandIns.class : extended).getClassLoader());
    if (type.isInstance(standIn)) {
      // A final method cannot be intercepted, and runs on the stand-in's own fields.
      for (Field field : Reflect.fields(type)) {
        if (!field.getName().startsWith("CGLIB$")) {
          ReflectionUtils.setField(field, standIn, ReflectionUtils.getField(field, bean));
        }
      }
    }
    return standIn;
  }

  static DataSource dataSource(DataSource pool, Callable<Connection> connections) {
    // Dozens of contexts may be kept, so each holds only the connections that it has needed.
    Object minimumIdle =
        Reflect.isA(pool.getClass(), "HikariDataSource")
            ? Reflect.call(pool, "getMinimumIdle")
            : null;
    if (minimumIdle != null) {
      Reflect.call(pool, "setMinimumIdle", 0);
    }
    return (DataSource)
        intercept(
            pool,
            call -> {
              Object self = ((ProxyMethodInvocation) call).getProxy();
              return switch (call.getMethod().getName()) {
                case "getConnection" -> connections.call();
                case "unwrap" ->
                    ((Class<?>) call.getArguments()[0]).isInstance(self) ? self : call.proceed();
                case "getMinimumIdle" ->
                    minimumIdle instanceof Integer set
                        ? (set < 0 ? Reflect.call(pool, "getMaximumPoolSize") : set)
                        : call.proceed();
                default -> call.proceed();
              };
            });
  }
}
