package dev.ensuite.helpers.spring.internal.web;

import dev.ensuite.helpers.sandbox.Reflect;
import dev.ensuite.helpers.sandbox.Work;
import dev.ensuite.helpers.spring.internal.Application;
import java.lang.reflect.Field;
import java.net.URI;
import java.util.List;
import org.springframework.util.ReflectionUtils;

/** Puts a test's own port into the fields of its instance that hold the application's. */
public final class PortFields {
  private PortFields() {}

  /** It goes by the value, since that may have come through a constructor or be part of a URL. */
  public static void replace(Object instance, Work work) {
    Application application = Application.of(work.lane());
    int shared = application.port();
    for (Field field :
        shared == 0 || instance.getClass().isRecord()
            ? List.<Field>of()
            : Reflect.fields(instance.getClass())) {
      Object value = ReflectionUtils.getField(field, instance);
      if (value instanceof Integer number && number == shared) {
        ReflectionUtils.setField(field, instance, application.portOf(work));
      } else if ((value instanceof String || value instanceof URI)
          && value
              .toString()
              .matches("(\\w+://(localhost|127\\.0\\.0\\.1):)?" + shared + "(/.*)?")) {
        String own =
            value
                .toString()
                .replaceFirst(Integer.toString(shared), Integer.toString(application.portOf(work)));
        ReflectionUtils.setField(field, instance, value instanceof URI ? URI.create(own) : own);
      }
    }
  }
}
