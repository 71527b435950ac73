package dev.ensuite.helpers.mariadb.internal.log;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What may have changed in one table. */
public final class Touch {
  // Beyond this, reading the table costs about as much as the keys would.
  private static final int MOST_KEYS = 100_000;

  private final Set<List<String>> keys = new HashSet<>();
  private final List<List<String>> inOrder = new ArrayList<>();
  private boolean anyRow;

  /** Whether a row has been deleted, has been updated, and has got another key. */
  public boolean deleted;

  public boolean updated;
  public boolean rekeyed;

  /** Whether a log that leaves out our own writes has shown a row of it. */
  public boolean certain;

  public void add(List<String> key) {
    if (!anyRow && keys.add(key)) {
      inOrder.add(key);
    }
    if (keys.size() > MOST_KEYS) {
      addAnyRow();
    }
  }

  public void addAnyRow() {
    anyRow = true;
    keys.clear();
    inOrder.clear();
  }

  public boolean hasAnyRow() {
    return anyRow;
  }

  public Set<List<String>> keys() {
    return keys;
  }

  /** A later key is never put before an earlier one. */
  public List<List<String>> keysInOrder() {
    return inOrder;
  }
}
