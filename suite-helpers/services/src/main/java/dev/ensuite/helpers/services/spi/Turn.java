package dev.ensuite.helpers.services.spi;

import dev.ensuite.Action;
import dev.ensuite.Context;
import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A scope's turn on the servers of a running application. No other test uses them meanwhile, so it
 * works on them in place, even if it is parallel. A sandbox puts it in the context of the scope's
 * hooks. {@link Isolator} acts on it; only a helper that isolates in its own way needs to look.
 *
 * <p>A class's turn is paused while other tests have the servers.
 */
public final class Turn {
  private static final Key<Turn> KEY = Key.named("turn on an application's servers");

  private final TestScope scope;
  private final Context application;
  private final @Nullable TestScope parent;
  private final List<Action> pauses = new CopyOnWriteArrayList<>();
  private final List<Action> resumptions = new CopyOnWriteArrayList<>();

  /** Creates a turn for {@code scope}. The other parameters are what their methods return. */
  public Turn(TestScope scope, Context application, @Nullable TestScope parent) {
    this.scope = scope;
    this.application = application;
    this.parent = parent;
  }

  /** Returns the turn of {@code t} itself, if its hook's context has one. */
  public static Optional<Turn> of(Context ctx, TestScope t) {
    return ctx.find(KEY).filter(turn -> turn.scope == t);
  }

  /** Returns a context that has this turn. */
  public Context in(Context ctx) {
    return ctx.with(KEY, this);
  }

  /** Returns what the suite hooks left as they started the servers. */
  public Context application() {
    return application;
  }

  /**
   * Returns the scope whose state this one starts from, if it is not the application's. That scope
   * may have worked on the servers of another instance.
   */
  public Optional<TestScope> parent() {
    return Optional.ofNullable(parent);
  }

  /** Registers what saves the scope's state and takes it off the servers, and what puts it back. */
  public void onPause(Action pause, Action resume) {
    pauses.add(pause);
    resumptions.add(resume);
  }

  /** Leaves the servers as the application's start did. */
  public void pause() throws Exception {
    Actions.all(pauses);
  }

  /** Gives the servers the scope's state again. */
  public void resume() throws Exception {
    Actions.all(resumptions);
  }
}
