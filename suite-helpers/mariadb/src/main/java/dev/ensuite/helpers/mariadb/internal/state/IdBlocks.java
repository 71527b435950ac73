package dev.ensuite.helpers.mariadb.internal.state;

import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.mariadb.internal.rows.Content;
import dev.ensuite.helpers.mariadb.internal.rows.Rows;
import dev.ensuite.helpers.mariadb.internal.schema.Column;
import dev.ensuite.helpers.mariadb.internal.schema.Name;
import dev.ensuite.helpers.mariadb.internal.schema.Table;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Hibernate and its like take a block of ids from a sequence or a table, and hand them out from
 * memory. An application that outlives a test must never get the same block twice.
 */
public final class IdBlocks {
  /** Whether the class path has a library that does so. */
  public static final boolean IN_USE =
      Stream.of("org/hibernate/Version.class", "org/eclipse/persistence/Version.class")
          .anyMatch(name -> IdBlocks.class.getClassLoader().getResource(name) != null);

  private IdBlocks() {}

  /**
   * Returns {@code wanted}, with whatever gives blocks as far on as in {@code now}, and at least at
   * the floor.
   */
  public static State keptFrom(State now, State wanted, long floor) {
    Map<Name, Content> kept = new HashMap<>();
    for (Table table : wanted.catalog.tables().values()) {
      Content was = wanted.of(table.name());
      Content is =
          table.equals(now.catalog.tables().get(table.name())) ? now.of(table.name()) : was;
      int column = counterColumn(table);
      if (table.step() > 1) {
        kept.put(
            table.name(),
            new Content(
                Rows.NONE, atLeast(atLeast(is.counter(), Long.parseLong(was.counter())), floor)));
      } else if (column >= 0) {
        List<List<String>> rows = new ArrayList<>();
        Rows present =
            is.rows().stream().count() < was.rows().stream().count() ? was.rows() : is.rows();
        for (List<String> row : present.stream().toList()) {
          List<String> raised = new ArrayList<>(row);
          raised.set(column, atLeast(requireNonNullElse(row.get(column), "0"), floor));
          rows.add(raised);
        }
        kept.put(table.name(), new Content(present.instead(rows), is.counter()));
      }
    }
    return wanted.with(kept);
  }

  static boolean areIn(Table table) {
    return counterColumn(table) >= 0;
  }

  private static int counterColumn(Table table) {
    List<Column> columns = table.columns();
    for (int i = 0; columns.size() <= 2 && i < columns.size(); i++) {
      if (columns.get(i).name().matches("(?i)next_val|seq_count")
          && columns.get(i).type().matches("(big)?int|decimal")) {
        return i;
      }
    }
    return -1;
  }

  private static String atLeast(String value, long floor) {
    return new BigDecimal(value).max(BigDecimal.valueOf(floor)).toPlainString();
  }
}
