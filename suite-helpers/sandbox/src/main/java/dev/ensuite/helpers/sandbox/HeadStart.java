package dev.ensuite.helpers.sandbox;

import dev.ensuite.Helper;
import dev.ensuite.HelperScope;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.ServiceProvider;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Starts a kind of server in the background, while the JVM loads the application. It uses the
 * helper once, which leaves a running server for the lane.
 */
final class HeadStart {
  private static final Key<Map<String, HeadStart>> BEGUN = Key.named("servers' head starts");

  private final Key<Optional<Exception>> outcome;
  private final Helper helper;

  private HeadStart(ServiceProvider provider) {
    this.outcome = Key.named("start of " + provider.helperType().getSimpleName());
    this.helper = ServiceFields.plain(provider.helperType(), 1);
  }

  private static Map<String, HeadStart> begun(TestScope t) {
    return t.shared(BEGUN, run -> new ConcurrentHashMap<>());
  }

  /**
   * A user's helper may need a service before the application starts. A database with options may
   * have a server of its own.
   */
  static boolean suits(SandboxApplication application, SandboxService service) {
    return application instanceof SandboxApplication.Keepable
        && application.services().stream().allMatch(ServiceFields::isEnsuites)
        && (ServiceFields.isStock(service) || !(service.helper() instanceof Addressable.Sql));
  }

  /** Returns false if no helper on the class path offers that kind. */
  static boolean begin(TestScope run, String kind) {
    return begun(run).computeIfAbsent(kind, any -> launch(run, kind)) != null;
  }

  private static @Nullable HeadStart launch(TestScope run, String kind) {
    for (ServiceProvider provider : Inference.providers()) {
      if (provider.kind().equals(kind)) {
        HeadStart start = new HeadStart(provider);
        Thread asker = new Thread(null, () -> start.askQuietly(run), "ensuite-" + kind, 0, false);
        asker.setDaemon(true);
        asker.start();
        return start;
      }
    }
    return null;
  }

  /** Waits for it if it has begun, and throws its failure. */
  static void await(TestScope t, String kind) {
    HeadStart start = begun(t).get(kind);
    Exception failure = start == null ? null : t.shared(start.outcome, start::use).orElse(null);
    if (failure != null) {
      throw new IllegalStateException(failure.getMessage(), failure);
    }
  }

  private void askQuietly(TestScope run) {
    try {
      run.shared(outcome, this::use);
    } catch (RuntimeException runHasEnded) {
      // Whoever needs the server gets this too.
    }
  }

  /** A server that nobody turns out to need must fail nothing. */
  private Optional<Exception> use(TestScope run) {
    try (HelperScope scope = run.openScope("a head start", Map.of("", helper))) {
      ((Addressable) helper).serviceAddress(scope);
      return Optional.empty();
    } catch (Exception e) {
      return Optional.of(e);
    }
  }
}
