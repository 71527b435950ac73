package dev.ensuite.helpers.json.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.dataformat.xml.JacksonXmlAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.xml.XmlAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.xml.XmlFactory;
import com.fasterxml.jackson.dataformat.xml.XmlMapper;
import java.lang.annotation.Annotation;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import org.jspecify.annotations.Nullable;

/** Makes our mapper for XML, which reads no DTD and no external entity. */
final class XmlMappers {
  private XmlMappers() {}

  static ObjectMapper create() {
    XMLInputFactory input = make("com.ctc.wstx.stax.WstxInputFactory", XMLInputFactory.class);
    input.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    input.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    return new XmlMapper(
            new XmlFactory(
                input, make("com.ctc.wstx.stax.WstxOutputFactory", XMLOutputFactory.class)))
        .setAnnotationIntrospector(
            XmlAnnotationIntrospector.Pair.instance(new XmlIntrospector(), new JsonIntrospector()));
  }

  /**
   * By name, since the compiler warns of these classes' OSGi annotations. Relocation rewrites the
   * name.
   */
  private static <T> T make(String name, Class<T> type) {
    try {
      return type.cast(Class.forName(name).getConstructor().newInstance());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class XmlIntrospector extends JacksonXmlAnnotationIntrospector {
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
  }
}
