package dev.ensuite.helpers.s3.internal.model;

import dev.ensuite.helpers.services.spi.Actions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ref.Cleaner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;

/** A file of bytes that never changes. Its name is a number, so no key has a say in it. */
public final class Blob {
  /** As on AWS, for one request. */
  private static final long MOST_BYTES = 5L << 30;

  private static final AtomicLong NUMBERS = new AtomicLong();
  private static final Cleaner CLEANER =
      Cleaner.create(task -> new Thread(null, task, "ensuite-s3-cleaner", 0, false));

  final Path file;
  public final long size;

  /** In hexadecimal digits. */
  public final String md5;

  private Blob(Path file, long size, String md5) {
    this.file = file;
    this.size = size;
    this.md5 = md5;
  }

  public static void checkSize(long size) {
    if (size > MOST_BYTES) {
      throw new Refusal(400, "EntityTooLarge", "One upload or part may have 5 GB at most.");
    }
  }

  public static MessageDigest newMd5() {
    return Actions.unchecked("Java has no MD5", () -> MessageDigest.getInstance("MD5"));
  }

  public static Blob write(Path folder, InputStream bytes) throws IOException {
    Path file = folder.resolve(Long.toString(NUMBERS.incrementAndGet()));
    MessageDigest md5 = newMd5();
    try (OutputStream out = Files.newOutputStream(file)) {
      long size = new DigestInputStream(bytes, md5).transferTo(out);
      return new Blob(file, size, HexFormat.of().formatHex(md5.digest()));
    } catch (IOException | RuntimeException e) {
      Actions.after(e, () -> Files.deleteIfExists(file));
      throw e;
    }
  }

  /** What cannot be deleted now goes with the folder. */
  public void delete() {
    file.toFile().delete();
  }

  /** For one that is in a snapshot, and so may be in any number of states. */
  void deleteOnceUnreachable() {
    CLEANER.register(this, file.toFile()::delete);
  }
}
