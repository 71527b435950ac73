package dev.ensuite.helpers.s3.internal;

import static java.util.Objects.requireNonNullElse;

import dev.ensuite.helpers.s3.internal.model.Blob;
import dev.ensuite.helpers.s3.internal.model.Bucket;
import dev.ensuite.helpers.s3.internal.model.Content;
import dev.ensuite.helpers.s3.internal.model.Store;
import dev.ensuite.helpers.s3.internal.model.Version;
import dev.ensuite.helpers.services.spi.Actions;
import dev.ensuite.helpers.services.spi.Cell;
import dev.ensuite.helpers.services.spi.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLConnection;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The buckets that a store starts with. */
public record Seeds(List<Seed> all) {
  public static final Seeds NONE = new Seeds(List.of());

  record Seed(String bucket, @Nullable Path folder) {}

  public Seeds with(String bucket, @Nullable Path folder) {
    if (!Bucket.isLegalName(bucket)) {
      throw new IllegalArgumentException(
          Messages.quoted(bucket)
              + " is no name for a bucket. Use 3 to 63 small letters, digits, dots and hyphens.");
    }
    return new Seeds(Stream.concat(all.stream(), Stream.of(new Seed(bucket, folder))).toList());
  }

  void plant(Cell<Store> cell) throws IOException {
    for (Seed seed : all) {
      cell.update(store -> store.withBucket(seed.bucket, Bucket.fresh()));
      Path folder = seed.folder;
      if (folder == null) {
        continue;
      }
      if (!Files.isDirectory(folder)) {
        throw new IOException(folder.toAbsolutePath() + " is no folder.");
      }
      try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String key =
              folder.relativize(file).toString().replace(file.getFileSystem().getSeparator(), "/");
          put(cell, seed.bucket, key, () -> Files.newInputStream(file));
        }
      }
    }
  }

  public static void put(
      Cell<Store> cell, String bucket, String key, Callable<InputStream> source) {
    Blob blob =
        Actions.unchecked(
            "Cannot store " + Messages.quoted(key),
            () -> {
              try (InputStream bytes = source.call()) {
                return Blob.write(cell.get().folder(), bytes);
              }
            });
    String type =
        requireNonNullElse(URLConnection.guessContentTypeFromName(key), "application/octet-stream");
    Version version = Version.of(Content.of(blob), Map.of("ContentType", type), Map.of());
    Store.update(cell, blob, store -> store.put(bucket, key, version));
  }
}
