package dev.ensuite.helpers.micronaut;

import dev.ensuite.helpers.sandbox.SandboxExtension;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Gives each test of a Micronaut application private state. Put it before or after
 * {@code @MicronautTest}.
 *
 * <p>The application gets a service for each database, Redis and Kafka that it uses, if that
 * service's artifact is on the class path. What it writes while it starts is the starting state. A
 * null field such as {@code Postgres db} reaches a service, a static one with a value gives it
 * options, and an {@code HttpMock} with {@link Peer} stands in for another application.
 *
 * <p>It is inherited, reaches {@code @Nested} classes, and works inside another annotation.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ExtendWith(SandboxExtension.class)
public @interface Sandbox {
  /**
   * Whether each of the class's tests and nested classes leaves its changes to the next. They are
   * undone when the class ends.
   */
  boolean steps() default false;
}
