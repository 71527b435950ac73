package dev.ensuite.helpers.services.spi;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A helper's warnings, and users' data in its messages: short, and on one line. */
public final class Messages {
  private static final int MAX_CHARS = 80;

  private static final int NAMES = 5;

  private Messages() {}

  /** Prints what users should know, though it fails nothing. */
  public static void warn(String sentence) {
    System.err.println("Ensuite warning: " + sentence);
  }

  /** Returns "the table a", or "the tables a, b and 3 more". */
  public static String naming(String kind, Collection<String> names) {
    return "the "
        + kind
        + (names.size() == 1 ? " " : "s ")
        + names.stream().limit(NAMES).collect(Collectors.joining(", "))
        + (names.size() > NAMES ? " and " + (names.size() - NAMES) + " more" : "");
  }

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

  /** Like {@link #plain}, in quotes. */
  public static String quoted(@Nullable String text) {
    return text == null ? "null" : '"' + plain(text).replace("\"", "\\\"") + '"';
  }

  /** Cuts the text at 80 characters, and escapes control characters. */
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
