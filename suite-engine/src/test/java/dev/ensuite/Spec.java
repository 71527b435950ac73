package dev.ensuite;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Timeout;

/** A Jupiter test. The name leaves {@code @Test} to the suites that these tests run. */
@org.junit.jupiter.api.Test
@Timeout(180)
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@interface Spec {}
