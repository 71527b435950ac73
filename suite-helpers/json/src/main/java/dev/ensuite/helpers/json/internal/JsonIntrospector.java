package dev.ensuite.helpers.json.internal;

import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;

/** Jackson's reader of annotations, which also sees those of the user's Jackson. */
final class JsonIntrospector extends JacksonAnnotationIntrospector {
  private static final long serialVersionUID = 1L;

  @Override
  protected <A extends Annotation> @Nullable A _findAnnotation(Annotated element, Class<A> type) {
    return TheirAnnotations.find(element, type);
  }

  @Override
  protected boolean _hasAnnotation(Annotated element, Class<? extends Annotation> type) {
    return TheirAnnotations.find(element, type) != null;
  }

  @Override
  protected boolean _hasOneOf(Annotated element, Class<? extends Annotation>[] types) {
    return TheirAnnotations.hasOneOf(element, types);
  }

  @Override
  public boolean isAnnotationBundle(Annotation annotation) {
    return TheirAnnotations.isBundle(annotation);
  }
}
