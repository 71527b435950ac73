package dev.ensuite.helpers.cases;

import java.util.AbstractList;
import java.util.List;

/** A row's cells in one string, since an object for each would take many times the file's size. */
final class Cells extends AbstractList<String> {
  private final String text;
  private final int[] ends;

  Cells(List<String> cells) {
    text = String.join("", cells);
    ends = new int[cells.size()];
    int end = 0;
    for (int i = 0; i < ends.length; i++) {
      end += cells.get(i).length();
      ends[i] = end;
    }
  }

  @Override
  public String get(int index) {
    return text.substring(index == 0 ? 0 : ends[index - 1], ends[index]);
  }

  @Override
  public int size() {
    return ends.length;
  }
}
