package dev.ensuite.helpers.services.spi;

import dev.ensuite.Action;
import dev.ensuite.TestScope;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Isolator} needs of one kind of state. Calls for different copies may overlap.
 * {@link CopyPool} supplies the first two methods.
 *
 * @param <C> a copy: a database, a cache process or a user's service
 * @param <S> a snapshot
 */
public interface Copies<C, S> {
  /** Returns a copy that nobody else has, in the given state or with null in the initial one. */
  C acquire(@Nullable S state) throws Exception;

  /**
   * Takes back a copy that was acquired in the state {@code start}. If it cannot be cleaned, this
   * throws and never hands it out again.
   */
  void release(C copy, S start) throws Exception;

  /**
   * Returns the present state, which never changes afterwards. It need not outlive {@code owner}.
   */
  S snapshot(C copy, TestScope owner) throws Exception;

  /** Puts the copy in a state, which may come from another copy. Clients should stay connected. */
  void restore(C copy, S state) throws Exception;

  /**
   * Gives a copy what a class's set-up has made of another. Each copy belongs to an instance of one
   * application, which stays connected, and is as that instance's start left it.
   *
   * @param from the other copy as its own instance's start left it
   * @param to the other copy after the set-up
   */
  default void carry(C copy, S from, S to) throws Exception {
    restore(copy, to);
  }

  /** Names what differs from an earlier state, as in "the table orders", if anything does. */
  Optional<String> changes(C copy, S since) throws Exception;

  /**
   * Returns the present state, only to compare a later one with; or null if that is not offered.
   */
  default @Nullable S current(C copy) throws Exception {
    return null;
  }

  /** Returns a few lines on what has changed since a state, for a failure. */
  default List<String> describe(C copy, S since) throws Exception {
    return List.of();
  }

  /** Returns a command by which a person reaches the copy while {@code t} lasts. */
  default Optional<String> command(C copy, TestScope t) throws Exception {
    return Optional.empty();
  }

  /**
   * Called before each child of a scope starts from the copy, and before any snapshot for it.
   *
   * @param acted whether the parent's own code may have run since its last child started. If not,
   *     whatever has changed since is late, and no snapshot is taken.
   */
  default void beforeChild(C copy, TestScope parent, boolean acted) throws Exception {}

  /**
   * Called as parallel children start beside their parent's copy. The result is asked once, when
   * they have ended: whether all writes to that copy meanwhile are known to be a scheduler's.
   */
  default BooleanSupplier watchWriters(C copy) {
    return () -> false;
  }

  /** Called as a serial scope starts to work in place. The action runs before its restore. */
  default Action watch(C copy, TestScope t) throws Exception {
    return () -> {};
  }

  /**
   * Waits a bounded time for work that {@code t} has set off elsewhere, and throws if it does not
   * end.
   *
   * @param ending true before any of {@code t}'s teardown, where a throw fails {@code t}; false
   *     before any helper takes the snapshot for a child of {@code t}, where a throw is a warning
   */
  default void settle(C copy, TestScope t, boolean ending) throws Exception {}

  /** Ends the connections that came from this scope, and waits until none of them can write. */
  default void disconnect(C copy, TestScope t) throws Exception {}
}
