package dev.ensuite.helpers.s3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.ensuite.BeforeEachSuite;
import dev.ensuite.BeforeSubtest;
import dev.ensuite.BeforeSuite;
import dev.ensuite.BeforeTest;
import dev.ensuite.Context;
import dev.ensuite.TestScope;
import dev.ensuite.helpers.s3.internal.S3Properties;
import dev.ensuite.helpers.s3.internal.S3Server;
import dev.ensuite.helpers.s3.internal.Seeds;
import dev.ensuite.helpers.s3.internal.Stores;
import dev.ensuite.helpers.s3.internal.model.Content;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.services.spi.Addressable;
import dev.ensuite.helpers.services.spi.AppProperties;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.Isolator;
import dev.ensuite.helpers.services.spi.Messages;
import dev.ensuite.helpers.services.spi.Placement;
import dev.ensuite.helpers.services.spi.ServiceAddress;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A real S3 server in which tests never see each other's changes.
 *
 * <p>Every test and subtest starts from its parent's buckets, settings, objects, versions and
 * unfinished uploads, and its changes are gone when it ends, unless it is a step. Always pass the
 * caller's own scope. Each option returns a new helper. Every method is safe on any thread.
 */
public final class S3
    implements Addressable, BeforeSuite, BeforeEachSuite, BeforeTest, BeforeSubtest {
  private final Seeds seeds;
  private final Isolator<Cell<Store>, Store> isolation = new Isolator<>("S3");

  /** Creates a helper with no bucket. */
  public S3() {
    this(Seeds.NONE);
  }

  private S3(Seeds seeds) {
    this.seeds = seeds;
  }

  /**
   * Returns a helper that has this bucket from the start.
   *
   * @throws IllegalArgumentException if AWS would refuse the name
   */
  @CheckReturnValue
  public S3 bucket(String name) {
    return new S3(seeds.with(name, null));
  }

  /** Like {@link #bucket(String)}, with each file below a folder under its path from there. */
  @CheckReturnValue
  public S3 bucket(String name, Path folder) {
    return new S3(seeds.with(name, requireNonNull(folder, "folder")));
  }

  /**
   * Returns {@code http://127.0.0.1:port} for {@code t}. Any credentials and any region are taken.
   * The port, and the connections to it, end with {@code t}.
   */
  public URI uri(TestScope t) {
    return URI.create("http://127.0.0.1:" + isolation.copy(t).port(t));
  }

  /** Stores a text as UTF-8. */
  public void put(TestScope t, String bucket, String key, String text) {
    put(t, bucket, key, text.getBytes(UTF_8));
  }

  /** Stores bytes. The key's ending gives their content type. */
  public void put(TestScope t, String bucket, String key, byte[] bytes) {
    Seeds.put(isolation.copy(t), bucket, key, () -> new ByteArrayInputStream(bytes));
  }

  /** Stores a copy of a file, of any size. */
  public void put(TestScope t, String bucket, String key, Path file) {
    Seeds.put(isolation.copy(t), bucket, key, () -> Files.newInputStream(file));
  }

  /**
   * Returns an object's bytes as a stream, which is closed with {@code t}.
   *
   * @throws AssertionError if there is no such object, with the keys that there are
   */
  public InputStream open(TestScope t, String bucket, String key) {
    Content content =
        isolation
            .copy(t)
            .get()
            .current(bucket, key)
            .orElseThrow(
                () ->
                    new AssertionError(
                        "The bucket "
                            + bucket
                            + " has no object "
                            + Messages.quoted(key)
                            + ". It has "
                            + Messages.first(keys(t, bucket), 20, "", Messages::quoted)
                            + "."))
            .bytes();
    return t.manage(content.open(0, content.size()));
  }

  /** Like {@link #open}, and reads it all. */
  public byte[] bytes(TestScope t, String bucket, String key) {
    try (InputStream object = open(t, bucket, key)) {
      return object.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Like {@link #bytes}, as UTF-8. */
  public String text(TestScope t, String bucket, String key) {
    return new String(bytes(t, bucket, key), UTF_8);
  }

  /** Returns a bucket's keys, in S3's order. */
  public List<String> keys(TestScope t, String bucket) {
    Store store = isolation.copy(t).get();
    store.bucket(bucket);
    return store
        .objects()
        .under(bucket + "/", "")
        .filter(object -> Store.current(object.getValue()).isPresent())
        .map(object -> object.getKey().substring(bucket.length() + 1))
        .toList();
  }

  /** Returns what has changed since {@code t} began. */
  public S3Changes changes(TestScope t) {
    return new S3Changes(isolation.startOf(t), isolation.copy(t).get());
  }

  @Override
  public String kind() {
    return "s3";
  }

  @Override
  public ServiceAddress serviceAddress(TestScope t) {
    return S3Properties.address(uri(t));
  }

  @Override
  public Map<String, String> properties(TestScope application, AppProperties own, boolean byField) {
    S3Properties properties = new S3Properties(own);
    isolation.copy(application).update(store -> store.implying(properties.buckets()));
    return properties.leadingTo(uri(application));
  }

  @Override
  public Context beforeSuite(Context ctx, TestScope t) {
    Cell<Store> first =
        Placement.of(ctx, this)
            .flatMap(placed -> Cell.ofContainer(placed.container(), Store.class))
            .orElseGet(() -> S3Server.of(t).newCell(seeds));
    Context opened = isolation.open(ctx, t, new Stores(first));
    isolation.copy(t);
    return opened;
  }

  @Override
  public Context beforeEachSuite(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeTest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }

  @Override
  public Context beforeSubtest(Context ctx, TestScope t) {
    return isolation.enter(ctx, t);
  }
}
