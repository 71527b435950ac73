package dev.ensuite.helpers.mariadb.internal.schema;

import java.util.List;

/**
 * A foreign key whose rules change its own table, of which the binary log says nothing.
 *
 * @param from the places of the parent's columns
 * @param to those of the child's
 * @param onUpdate the rule, as the catalog names it
 */
public record Cascade(
    List<Integer> from, Name child, List<Integer> to, String onUpdate, String onDelete) {
  public static boolean acts(String rule) {
    return rule.equals("CASCADE") || rule.startsWith("SET");
  }
}
