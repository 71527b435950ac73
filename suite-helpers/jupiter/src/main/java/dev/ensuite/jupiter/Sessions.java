package dev.ensuite.jupiter;

import dev.ensuite.internal.config.Settings;
import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.hosted.Host;
import dev.ensuite.internal.platform.Session;
import dev.ensuite.internal.run.Run;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.engine.UniqueId;

/** Finds the run that a Jupiter class belongs to. */
final class Sessions {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(Sessions.class);

  private Sessions() {}

  /** Call it on the thread that has announced the class. */
  static synchronized Host host(ExtensionContext context) {
    ExtensionContext root = context.getRoot();
    Session known = context.getStore(NAMESPACE).get(Session.class, Session.class);
    Session session = known != null ? known : Session.of(context.getUniqueId());
    if (session != null) {
      context.getStore(NAMESPACE).put(Session.class, session);
      return session.host(root::getConfigurationParameter);
    }
    OwnRun own = root.getStore(NAMESPACE).get(OwnRun.class, OwnRun.class);
    if (own == null) {
      Run run = new Run(new Settings(root::getConfigurationParameter, Set.of()), true);
      own = new OwnRun(run, new Host(run));
      root.getStore(NAMESPACE).put(OwnRun.class, own);
    }
    return own.host;
  }

  /** See {@link Session#listen}. Without a launcher there is nothing to hear. */
  static void listen(ExtensionContext context, @Nullable BiConsumer<UniqueId, Throwable> listener) {
    Session session = context.getStore(NAMESPACE).get(Session.class, Session.class);
    if (session != null) {
      session.listen(context.getUniqueId(), listener);
    }
  }

  /** The run where there is no launcher session, as under EngineTestKit. It ends with Jupiter. */
  @SuppressWarnings("deprecation") // Jupiter 5.12 closes only a CloseableResource
  private record OwnRun(Run run, Host host)
      implements ExtensionContext.Store.CloseableResource, AutoCloseable {
    @Override
    public void close() {
      List<Throwable> failures = run.close();
      if (!failures.isEmpty()) {
        throw new IllegalStateException(
            "Ensuite failed after the last test", Failures.combine("The run", failures));
      }
    }
  }
}
