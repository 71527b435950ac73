package dev.ensuite.helpers.spring;

import dev.ensuite.BringsHelper;
import dev.ensuite.helpers.spring.internal.hooks.DirtyingLocks;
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
import org.junit.jupiter.api.parallel.ResourceLock;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * Gives each test of a Spring Boot application private state, against one application context. Put
 * it beside {@code @SpringBootTest} or a slice's annotation, on a Jupiter class or a suite.
 *
 * <p>The class's service fields belong to the context: {@code Postgres}, {@code Redis}, an {@code
 * HttpMock} with {@link Peer}, and any {@link Sandboxed} helper. Leave each null, or make it static
 * if it has options. They win over the application's own connection properties. What the
 * application writes while it starts is the starting state.
 *
 * <p>It is inherited, reaches {@code @Nested} classes, and works inside another annotation.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@BringsHelper(value = SandboxHooks.class, accepts = "org.springframework")
@ExtendWith({SpringExtension.class, JupiterNodes.class, EnsuiteExtension.class})
@ResourceLock(providers = DirtyingLocks.class)
public @interface Sandbox {}
