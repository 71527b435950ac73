package dev.ensuite;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a helper live for the whole run. The field is either null, for one helper per type, or
 * static, for one per instance.
 *
 * <p>The helper's suite hooks run once, with the run's scope. Its other hooks run for every suite
 * that uses it, from several threads if those suites are parallel, and each such suite sees what it
 * added to the context. The helpers in its own fields are shared too.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Shared {}
