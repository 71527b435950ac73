package dev.ensuite.helpers.s3.internal;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.s3.internal.model.Upload;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.Cells;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The copies of a store. */
public final class Stores extends Cells<Store> {
  private static final int SHOWN = 20;

  public Stores(Cell<Store> first) {
    super(first);
  }

  @Override
  protected Store keep(Store state) {
    return state.kept();
  }

  @Override
  protected void discard(Store state) {
    state.discard();
  }

  @Override
  public Optional<String> changes(Cell<Store> copy, Store since) {
    Store now = copy.get();
    Set<String> buckets = new TreeSet<>(now.buckets().differences(since.buckets()));
    Stream.of(
            now.objects().differences(since.objects()), now.uploads().differences(since.uploads()))
        .flatMap(List::stream)
        .forEach(path -> buckets.add(path.substring(0, path.indexOf('/'))));
    return buckets.isEmpty() ? Optional.empty() : Optional.of(Messages.naming("bucket", buckets));
  }

  @Override
  public List<String> describe(Cell<Store> copy, Store since) {
    return describe(since, copy.get());
  }

  @Override
  public Optional<String> command(Cell<Store> copy, TestScope t) {
    return Optional.of(
        "aws --no-sign-request --endpoint-url http://127.0.0.1:" + copy.port(t) + " s3 ls");
  }

  private static char sign(@Nullable Object before, @Nullable Object after) {
    return Objects.equals(before, after) ? ' ' : before == null ? '+' : after == null ? '-' : '~';
  }

  /** Returns a space if only older versions of {@code bucket/key} differ. */
  public static char sign(Store before, Store after, String path) {
    return sign(
        Store.current(before.objects().get(path)).orElse(null),
        Store.current(after.objects().get(path)).orElse(null));
  }

  public static List<String> describe(Store before, Store after) {
    List<String> lines = new ArrayList<>();
    for (String name : after.buckets().differences(before.buckets())) {
      lines.add(
          sign(before.buckets().get(name), after.buckets().get(name)) + " the bucket " + name);
    }
    lines.addAll(
        Messages.first(
            after.objects().differences(before.objects()),
            SHOWN,
            "",
            path ->
                (sign(before, after, path) + " ").replace("  ", "~ older versions of ")
                    + Messages.plain(path)
                    + Store.current(after.objects().get(path))
                        .map(object -> " (" + object.bytes().size() + " bytes)")
                        .orElse("")));
    for (String id : after.uploads().differences(before.uploads())) {
      Upload upload = after.uploads().get(id);
      if (upload != null) {
        lines.add(
            "+ an unfinished upload of "
                + Messages.plain(id.replaceFirst("/.*", "/") + upload.key()));
      }
    }
    return lines;
  }
}
