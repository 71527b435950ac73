package dev.ensuite.helpers.spring;

import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Addressable;
import java.util.Map;

/**
 * A helper that belongs to the application context when it is a field of a {@link Sandbox}.
 *
 * <p>A helper with a server needs only {@link Addressable}, which works in any framework. This is
 * for one that replaces beans.
 *
 * <p>Its suite hooks run once for each context, on a scope that lasts as long as the context does.
 * Its other hooks run for each class, test and subtest, with what it added to the context. One
 * instance may serve several application contexts, so keep state in the {@link
 * dev.ensuite.Context}. The helpers in its own fields are run with it, and a null one gets the
 * class's service of that type.
 */
public interface Sandboxed extends Helper {
  /**
   * Returns properties for the application, which win over its own. It is called after {@code
   * beforeSuite} with the same scope, before the application starts.
   */
  Map<String, String> properties(Context ctx, TestScope application) throws Exception;

  /**
   * Returns a bean, or a stand-in that sends each call to the state of {@link Sandboxes#current}.
   * Only tests on a shared context need it, and without it they take turns.
   */
  default Object route(Object bean, String name) {
    return bean;
  }
}
