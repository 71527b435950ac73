package dev.ensuite.helpers.postgres.internal.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where the rows of one table lie in one database. A database's copy has the same layout. */
public final class Layout {
  private final List<Page> pages;
  private int file;
  private @Nullable Mark mark;

  public Layout() {
    this(new ArrayList<>(), 0, Mark.EMPTY);
  }

  private Layout(List<Page> pages, int file, @Nullable Mark mark) {
    this.pages = pages;
    this.file = file;
    this.mark = mark;
  }

  /** For a table whose rows are not kept. */
  public static Layout only(Mark mark, int file) {
    return new Layout(List.of(), file, mark);
  }

  public Layout copy() {
    return new Layout(new ArrayList<>(pages), file, mark);
  }

  /** The number of the table's file, which changes when the table is truncated or rewritten. */
  public int file() {
    return file;
  }

  public int blocks() {
    return pages.size();
  }

  Page page(int block) {
    return block < pages.size() ? pages.get(block) : Page.EMPTY;
  }

  void update(int newFile, Map<Integer, Page> changed) {
    file = newFile;
    changed.forEach(
        (block, page) -> {
          while (pages.size() <= block) {
            pages.add(Page.EMPTY);
          }
          pages.set(block, page);
          mark = null;
        });
  }

  /** Returns what a scan would find if nothing has changed. */
  public Mark mark(long anchor) {
    if (mark == null) {
      LongSummaryStatistics ids = new LongSummaryStatistics();
      for (Page page : pages) {
        for (int writer : page.writers) {
          if (writer != 0) {
            ids.accept(writer - (int) anchor);
          }
        }
      }
      mark =
          ids.getCount() == 0 ? Mark.EMPTY : new Mark(ids.getCount(), ids.getSum(), ids.getMax());
    }
    return mark;
  }
}
