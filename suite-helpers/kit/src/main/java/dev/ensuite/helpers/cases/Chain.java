package dev.ensuite.helpers.cases;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An immutable list that grows at its end without being copied. */
final class Chain<E> {
  private final @Nullable Chain<E> before;
  private final @Nullable E last;
  private final int size;

  private Chain(@Nullable Chain<E> before, @Nullable E last) {
    this.before = before;
    this.last = last;
    this.size = before == null ? 0 : before.size + 1;
  }

  static <E> Chain<E> empty() {
    return new Chain<>(null, null);
  }

  Chain<E> add(E element) {
    return new Chain<>(this, element);
  }

  Chain<E> editLast(UnaryOperator<E> change) {
    return new Chain<>(before, change.apply(requireNonNull(last)));
  }

  int size() {
    return size;
  }

  List<E> toList() {
    List<E> all = new ArrayList<>(size);
    for (Chain<E> at = this; at.before != null; at = at.before) {
      all.add(requireNonNull(at.last));
    }
    Collections.reverse(all);
    return all;
  }
}
