package dev.ensuite.helpers.s3;

import dev.ensuite.helpers.s3.internal.Stores;
import dev.ensuite.helpers.s3.internal.model.Store;
import java.util.List;

/**
 * The objects by which a store differs from an earlier time, as a read would find them. Immutable.
 */
public final class S3Changes {
  private final Store before;
  private final Store after;

  S3Changes(Store before, Store after) {
    this.before = before;
    this.after = after;
  }

  /**
   * Returns a bucket's new keys, in order.
   *
   * @throws IllegalArgumentException if there was and is no such bucket, as do the other methods
   */
  public List<String> added(String bucket) {
    return keys(bucket, '+');
  }

  /** Returns the keys that have been written again, or have other tags. */
  public List<String> updated(String bucket) {
    return keys(bucket, '~');
  }

  /** Returns the keys that have gone. */
  public List<String> deleted(String bucket) {
    return keys(bucket, '-');
  }

  private List<String> keys(String bucket, char sign) {
    (before.buckets().get(bucket) == null ? after : before).bucket(bucket);
    return after.objects().differences(before.objects()).stream()
        .filter(path -> path.startsWith(bucket + "/") && Stores.sign(before, after, path) == sign)
        .map(path -> path.substring(bucket.length() + 1))
        .toList();
  }

  /** Returns the first changes, those of buckets and uploads too. */
  @Override
  public String toString() {
    List<String> lines = Stores.describe(before, after);
    return lines.isEmpty() ? "nothing has changed" : String.join("\n", lines);
  }
}
