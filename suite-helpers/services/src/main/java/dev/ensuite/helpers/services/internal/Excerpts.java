package dev.ensuite.helpers.services.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Users' data in a message: short, and on one line. */
public final class Excerpts {
  private static final int MAX_CHARS = 80;

  private Excerpts() {}

  /** Shows the first items, and then how many are left. Each comes after the prefix. */
  public static <V> List<String> first(
      List<V> items, int most, String prefix, Function<V, String> show) {
    List<String> lines = new ArrayList<>();
    items.stream().limit(most).forEach(item -> lines.add(prefix + show.apply(item)));
    if (items.size() > most) {
      lines.add(prefix + "and " + (items.size() - most) + " more");
    }
    return lines;
  }

  public static String quoted(@Nullable String text) {
    return text == null ? "null" : '"' + plain(text).replace("\"", "\\\"") + '"';
  }

  public static String plain(String text) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .limit(MAX_CHARS)
        .forEach(
            c ->
                shown.append(
                    c == '\n'
                        ? "\\n"
                        : Character.isISOControl(c)
                            ? String.format(Locale.ROOT, "\\x%02x", c)
                            : Character.toString(c)));
    return shown + (text.codePointCount(0, text.length()) > MAX_CHARS ? "..." : "");
  }
}
