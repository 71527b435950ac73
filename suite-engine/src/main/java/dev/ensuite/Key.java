package dev.ensuite;

import static java.util.Objects.requireNonNull;

/**
 * Names a value in a {@link Context} or a value {@linkplain TestScope#shared shared by the run}.
 * Keys are compared by identity, so keep each in a field.
 *
 * @param <V> the type of the value
 */
@SuppressWarnings("UnusedTypeParameter") // it types the methods that take a key
public final class Key<V> {
  private final String name;

  private Key(String name) {
    this.name = name;
  }

  /** Returns a new key, equal to no other. The name appears in messages only. */
  public static <V> Key<V> named(String name) {
    return new Key<>(requireNonNull(name, "A key needs a name"));
  }

  /** Returns the key's name. */
  @Override
  public String toString() {
    return name;
  }
}
