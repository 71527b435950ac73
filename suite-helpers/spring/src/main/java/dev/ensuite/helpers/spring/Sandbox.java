package dev.ensuite.helpers.spring;

import dev.ensuite.BringsHelper;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.spring.internal.hooks.ChecksVersions;
import dev.ensuite.helpers.spring.internal.hooks.JupiterNodes;
import dev.ensuite.helpers.spring.internal.hooks.SandboxHooks;
import dev.ensuite.jupiter.EnsuiteExtension;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * Gives each test of a Spring Boot application private state. Put it beside {@code @SpringBootTest}
 * or a slice's annotation, on a Jupiter class or a suite.
 *
 * <p>While a test runs it has a <em>lane</em> to itself: an instance of the application, with
 * services of its own. The class's fields name those services: {@code Postgres}, {@code Redis} or
 * any other {@link Addressable}, an {@code HttpMock} with {@link Peer}, and any {@link Sandboxed}
 * helper. Leave each null, or make it static if it has options. They win over the servers that the
 * application names. What the application writes while it starts is the starting state. A class
 * that names no server gets one for each that its application uses.
 *
 * <p>It is inherited, reaches {@code @Nested} classes, and works inside another annotation.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@BringsHelper(value = SandboxHooks.class, accepts = "org.springframework")
@ChecksVersions
@ExtendWith({SpringExtension.class, JupiterNodes.class, EnsuiteExtension.class})
public @interface Sandbox {
  /**
   * Whether parallel tests share one context, in which their work is traced, instead of having a
   * lane each. Tests that run at once on one test instance, as a suite's do, always share.
   */
  boolean shared() default false;

  /**
   * Whether the class's tests and nested classes run one at a time, and each leaves its changes to
   * the next. They are undone when the class ends.
   */
  boolean steps() default false;
}
