package dev.ensuite.helpers.spring;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.sandbox.Lane;
import dev.ensuite.helpers.sandbox.Work;
import dev.ensuite.helpers.spring.internal.Application;
import java.net.URI;

/** What a test or a {@link Sandboxed} helper may ask of the sandbox. Safe on any thread. */
public final class Sandboxes {
  private Sandboxes() {}

  /**
   * Returns the application's base URL for {@code t}, without a slash at its end. Requests to it
   * work on {@code t}'s state, and it ends with {@code t}.
   *
   * @throws IllegalStateException outside a sandbox, or if the application has no running server
   */
  public static URI url(TestScope t) {
    Work work = Work.of(t);
    Application application = Application.of(work.lane());
    return URI.create(application.scheme() + "://localhost:" + application.portOf(work));
  }

  /**
   * Returns the scope whose work this thread is doing in a bean from {@link Sandboxed#route}. While
   * the application starts, and between tests, that is the application's own.
   *
   * @param service the helper that asks
   * @throws IllegalStateException if the work cannot be traced, or its test has ended
   */
  public static TestScope current(Sandboxed service) {
    Lane called = Application.CALLED.get();
    return (called == null ? Lane.using(service) : called)
        .work(service.getClass().getSimpleName())
        .scope();
  }
}
