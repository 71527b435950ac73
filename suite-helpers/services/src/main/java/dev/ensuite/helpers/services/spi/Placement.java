package dev.ensuite.helpers.services.spi;

import dev.ensuite.Context;
import dev.ensuite.Helper;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.util.IdentityHashMap;
import java.util.Optional;

/**
 * Where the sandbox wants a helper's server to be. The helper finds it in the context of its suite
 * hook, and works on that container in place of a server of its own.
 *
 * @param database the one whose content is the starting state, or empty for the container's own
 */
public record Placement(DeclaredContainer container, String database) {
  private static final Key<IdentityHashMap<Helper, Placement>> KEY =
      Key.named("helpers on containers");

  /** Returns where the helper has been placed, if anywhere. */
  public static Optional<Placement> of(Context ctx, Helper helper) {
    return ctx.find(KEY).map(placed -> placed.get(helper));
  }

  /** Returns a context in which the helper is placed here. */
  public Context in(Context ctx, Helper helper) {
    IdentityHashMap<Helper, Placement> placed = new IdentityHashMap<>();
    ctx.find(KEY).ifPresent(placed::putAll);
    placed.put(helper, this);
    return ctx.with(KEY, placed);
  }

  /**
   * Returns copies whose clean-up asks nothing of a container that has stopped. {@code port} is the
   * container's own.
   */
  public <C, S> Copies<C, S> whileItRuns(int port, Copies<C, S> copies) {
    return new Tolerance(container.host(), container.mapped(port)).copies(copies);
  }

  /**
   * Likewise, returns a view of the scope for {@link TestScope#cleanup} and {@link
   * TestScope#manage}.
   */
  public TestScope whileItRuns(int port, TestScope t) {
    return new Tolerance(container.host(), container.mapped(port)).scope(t);
  }
}
