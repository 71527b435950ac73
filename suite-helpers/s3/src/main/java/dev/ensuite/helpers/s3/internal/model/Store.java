package dev.ensuite.helpers.s3.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.Machine;
import dev.ensuite.helpers.services.spi.Messages;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that one copy of S3 holds. Immutable.
 *
 * @param folder where new blobs go
 * @param objects by {@code bucket/key}, each with its newest version first
 * @param uploads by {@code bucket/id}
 * @param implied the names of buckets that come to exist when they are first used
 * @param fresh the blobs that are in no snapshot, by their files
 */
public record Store(
    Path folder,
    Tree<Bucket> buckets,
    Tree<List<Version>> objects,
    Tree<Upload> uploads,
    Set<String> implied,
    Tree<Blob> fresh) {
  private static final int MOST_KEY_BYTES = 1024;

  public static Store empty(Path folder) {
    return new Store(folder, new Tree<>(), new Tree<>(), new Tree<>(), Set.of(), new Tree<>());
  }

  public Bucket bucket(String name) {
    Bucket bucket = buckets.get(name);
    if (bucket == null && !implied.contains(name)) {
      throw new Refusal(
          404,
          "NoSuchBucket",
          "There is no bucket "
              + Messages.quoted(name)
              + ". There are "
              + buckets.under("", "").limit(20).map(Map.Entry::getKey).toList()
              + ". To have one from the start, declare new S3().bucket(name).");
    }
    return bucket == null ? Bucket.fresh() : bucket;
  }

  /** Null removes it. */
  public Store withBucket(String name, @Nullable Bucket bucket) {
    Set<String> still = new HashSet<>(implied);
    still.remove(name);
    return new Store(folder, buckets.with(name, bucket), objects, uploads, still, fresh);
  }

  public Store implying(Collection<String> names) {
    Set<String> more = new HashSet<>(implied);
    more.addAll(names);
    return new Store(folder, buckets, objects, uploads, more, fresh);
  }

  private Tree<Bucket> using(String bucket) {
    return buckets.get(bucket) == null ? buckets.with(bucket, bucket(bucket)) : buckets;
  }

  public static void checkKey(String key) {
    if (key.isEmpty() || key.getBytes(UTF_8).length > MOST_KEY_BYTES) {
      throw new Refusal(400, "KeyTooLongError", "A key must have from 1 to 1024 bytes.");
    }
  }

  public List<Version> versions(String bucket, String key) {
    bucket(bucket);
    return requireNonNullElse(objects.get(bucket + "/" + key), List.of());
  }

  /** Returns the object as a read would find it. */
  public Optional<Version> current(String bucket, String key) {
    return current(versions(bucket, key));
  }

  public static Optional<Version> current(@Nullable List<Version> versions) {
    return Stream.ofNullable(versions)
        .flatMap(List::stream)
        .findFirst()
        .filter(newest -> !newest.isMarker());
  }

  public Store withVersions(String bucket, String key, List<Version> versions) {
    Tree<List<Version>> changed =
        objects.with(bucket + "/" + key, versions.isEmpty() ? null : versions);
    return new Store(folder, using(bucket), changed, uploads, implied, fresh);
  }

  /** Makes a version the newest. Without versioning, it takes the place of the one with no id. */
  public Store put(String bucket, String key, Version version) {
    checkKey(key);
    Version newest =
        "Enabled".equals(bucket(bucket).settings().get(Bucket.VERSIONING))
            ? version.withId(Machine.password())
            : version;
    return withVersions(
        bucket,
        key,
        Stream.concat(
                Stream.of(newest),
                versions(bucket, key).stream().filter(old -> !old.id().equals(newest.id())))
            .toList());
  }

  /** Null removes it. */
  public Store withUpload(String bucket, String id, @Nullable Upload upload) {
    return new Store(
        folder, using(bucket), objects, uploads.with(bucket + "/" + id, upload), implied, fresh);
  }

  /** Takes on a blob that has just been written. */
  public Store owning(Blob blob) {
    return new Store(
        folder, buckets, objects, uploads, implied, fresh.with(blob.file.toString(), blob));
  }

  /** Returns this state for a snapshot. */
  public Store kept() {
    fresh.under("", "").forEach(blob -> blob.getValue().deleteOnceUnreachable());
    return new Store(folder, buckets, objects, uploads, implied, new Tree<>());
  }

  /** Deletes what no other state can have. */
  public void discard() {
    fresh.under("", "").forEach(blob -> blob.getValue().delete());
  }

  /** Makes a change that needs a new blob, and deletes the blob if that fails. */
  public static Store update(Cell<Store> cell, Blob blob, UnaryOperator<Store> change) {
    try {
      return cell.update(store -> change.apply(store).owning(blob));
    } catch (RuntimeException e) {
      blob.delete();
      throw e;
    }
  }
}
