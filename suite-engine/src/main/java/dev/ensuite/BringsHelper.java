package dev.ensuite;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an annotation stand for a helper. A suite that has the annotation, inherits it or has it
 * inside another annotation gets an instance of the helper, ahead of those in its fields.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface BringsHelper {
  /** The helper's class, which has a constructor without parameters. */
  Class<? extends Helper> value();

  /**
   * The packages, with those below them, of other frameworks' annotations that the helper acts on.
   * These are then no mistake in a suite, even if they name a Jupiter extension.
   */
  String[] accepts() default {};
}
