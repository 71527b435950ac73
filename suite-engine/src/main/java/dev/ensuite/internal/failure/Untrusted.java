package dev.ensuite.internal.failure;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls the methods that a user's class can override. None of these throws or returns null. */
public final class Untrusted {
  private Untrusted() {}

  /** Like {@link String#valueOf(Object)}. */
  public static String text(@Nullable Object value) {
    if (value == null) {
      return "null";
    }
    try {
      return requireNonNull(value.toString(), "toString() returned null");
    } catch (Throwable e) {
      return value.getClass().getName() + " " + unreadable(e);
    }
  }

  /** Returns a throwable's message, or {@code otherwise} if it has none. */
  public static String message(Throwable thrown, String otherwise) {
    try {
      return requireNonNullElse(thrown.getMessage(), otherwise);
    } catch (Throwable e) {
      return unreadable(e);
    }
  }

  private static String unreadable(Throwable why) {
    String name = why.getClass().getName();
    try {
      name = requireNonNullElse(why.toString(), name);
    } catch (Throwable again) {
      // Its name has to do.
    }
    return "(its text cannot be read: " + name + ")";
  }

  /** Returns null for a cause that cannot be had. */
  public static @Nullable Throwable cause(Throwable thrown) {
    try {
      return thrown.getCause();
    } catch (Throwable e) {
      return null;
    }
  }

  public static StackTraceElement[] frames(Throwable thrown) {
    try {
      return List.of(thrown.getStackTrace()).toArray(new StackTraceElement[0]);
    } catch (Throwable e) {
      return new StackTraceElement[0];
    }
  }

  static void setFrames(Throwable thrown, StackTraceElement[] frames) {
    try {
      thrown.setStackTrace(frames);
    } catch (Throwable e) {
      // It keeps the frames that it has.
    }
  }

  /** A mock answers even for this final method. */
  static List<Throwable> suppressed(Throwable thrown) {
    try {
      return List.of(thrown.getSuppressed());
    } catch (Throwable e) {
      return List.of();
    }
  }
}
