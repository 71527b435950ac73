package dev.ensuite.helpers.json.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The packages of Jackson's two generations, and of our copy. */
final class Names {
  /** Joined, so that relocation leaves it alone. */
  static final String SECOND = String.join(".", "com", "fasterxml", "jackson", "");

  static final String THIRD = "tools.jackson.";

  /** The same as {@link #SECOND} where this artifact runs from its classes folder. */
  static final String OURS = ObjectMapper.class.getPackageName().replaceFirst("databind$", "");

  private Names() {}

  /** The name below Jackson's root package, if the class belongs to a Jackson other than ours. */
  static @Nullable String withinTheirs(Class<?> type) {
    String name = type.getName();
    for (String root : List.of(SECOND, THIRD)) {
      if (name.startsWith(root) && !root.equals(OURS)) {
        return name.substring(root.length());
      }
    }
    return null;
  }

  static @Nullable Class<?> load(String name, @Nullable ClassLoader loader) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException | LinkageError absent) {
      return null;
    }
  }
}
