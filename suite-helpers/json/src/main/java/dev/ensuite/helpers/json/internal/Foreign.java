package dev.ensuite.helpers.json.internal;

/** Stops our copy of Jackson at a class that only the user's Jackson can work with. */
final class Foreign extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Class<?> type;

  Foreign(Class<?> type) {
    super(type.getName());
    this.type = type;
  }

  /** A class of their Jackson. */
  Class<?> type() {
    return type;
  }
}
