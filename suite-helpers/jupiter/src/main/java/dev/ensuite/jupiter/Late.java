package dev.ensuite.jupiter;

import dev.ensuite.internal.failure.Failures;
import dev.ensuite.internal.hosted.HostedScope;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The scope of helpers that start with a class's first test. It ends with its Jupiter store. */
@SuppressWarnings("deprecation") // Jupiter 5.12 closes only a CloseableResource
final class Late implements ExtensionContext.Store.CloseableResource, AutoCloseable {
  private final HostedScope scope;
  private @Nullable Throwable failure;

  Late(HostedScope scope) {
    this.scope = scope;
  }

  void open(List<Object> originals, List<Object> instances) {
    try {
      scope.open(() -> originals, instances);
    } catch (Throwable e) {
      failure = e;
    }
  }

  /** Throws, for each test, what kept the helpers from starting. */
  HostedScope scope() {
    if (failure != null) {
      throw Failures.<RuntimeException>rethrow(failure);
    }
    return scope;
  }

  @Override
  public void close() {
    scope.end(failure);
  }
}
