package dev.ensuite.helpers.mariadb.internal.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A way to find saved rows by some of their columns.
 *
 * @param loose whether it also finds whatever text a collation might take for equal
 */
public record Lookup(List<Integer> columns, boolean loose) {
  /** What a loose lookup makes of text beyond ASCII, which might equal any other. */
  public static final List<String> FOREIGN = List.of();

  // No collation takes one of these for another character of ASCII, or passes over it.
  private static final Pattern UNSURE = Pattern.compile("[^0-9abefkmopqrx]+");

  public List<String> of(List<String> row) {
    String[] values = new String[columns.size()];
    for (int i = 0; i < values.length; i++) {
      String value = row.get(columns.get(i));
      if (loose && value != null) {
        if (!value.chars().allMatch(c -> c >= ' ' && c <= '~')) {
          return FOREIGN;
        }
        value = UNSURE.matcher(value.toLowerCase(Locale.ROOT)).replaceAll("");
      }
      values[i] = value;
    }
    return Arrays.asList(values);
  }
}
