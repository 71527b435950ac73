package dev.ensuite.helpers.postgres.internal.rows;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The rows of a table at one time, as the change from an earlier time. Compared by identity. */
public final class Content {
  public static final Content EMPTY = new Content(null, Ids.NONE, Ids.NONE);

  /** The ids of the rows that go and come on the way from one content to another. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Way(long[] gone, long[] come) {
    /** Leaves out the rows that have gone and come back with the same text. */
    public Way butEqualRows(RowStore store) {
      if (gone.length == 0 || come.length == 0) {
        return this;
      }
      long[] goneTexts = Arrays.stream(gone).map(store::hash).toArray();
      long[] comeTexts = Arrays.stream(come).map(store::hash).toArray();
      return new Way(unmatched(gone, goneTexts, comeTexts), unmatched(come, comeTexts, goneTexts));
    }

    private static long[] unmatched(long[] ids, long[] texts, long[] others) {
      Map<Long, Integer> surplus = new HashMap<>();
      for (long text : Ids.minus(Ids.sorted(texts.clone()), Ids.sorted(others.clone()))) {
        surplus.merge(text, 1, Integer::sum);
      }
      return IntStream.range(0, ids.length)
          .filter(
              i -> surplus.containsKey(texts[i]) && surplus.merge(texts[i], -1, Integer::sum) >= 0)
          .mapToLong(i -> ids[i])
          .toArray();
    }
  }

  private final @Nullable Content earlier;
  private final long[] gone;
  private final long[] come;
  private final int depth;
  public final long size;

  Content(@Nullable Content earlier, long[] gone, long[] come) {
    this.earlier = earlier;
    this.gone = gone;
    this.come = come;
    this.depth = earlier == null ? 0 : earlier.depth + 1;
    this.size = (earlier == null ? 0 : earlier.size) - gone.length + come.length;
  }

  static Content of(long[] ids) {
    return ids.length == 0 ? EMPTY : new Content(EMPTY, Ids.NONE, ids);
  }

  /** Costs what has changed in each since the content that both come from. */
  public Way wayTo(Content other) {
    if (other == this) {
      return new Way(Ids.NONE, Ids.NONE);
    }
    LongStream.Builder out = LongStream.builder();
    LongStream.Builder in = LongStream.builder();
    for (Content from = this, to = other; from != to; ) {
      if (from.depth >= to.depth) {
        Arrays.stream(from.come).forEach(out);
        Arrays.stream(from.gone).forEach(in);
        from = requireNonNull(from.earlier);
      } else {
        Arrays.stream(to.gone).forEach(out);
        Arrays.stream(to.come).forEach(in);
        to = requireNonNull(to.earlier);
      }
    }
    long[] allOut = Ids.sorted(out.build().toArray());
    long[] allIn = Ids.sorted(in.build().toArray());
    return new Way(Ids.minus(allOut, allIn), Ids.minus(allIn, allOut));
  }
}
