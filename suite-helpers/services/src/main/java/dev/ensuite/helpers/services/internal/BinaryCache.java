package dev.ensuite.helpers.services.internal;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Unpacked server binaries and prepared data folders, kept between runs in the temporary folder.
 * Others may read it, since root has to start PostgreSQL as another user, so a builder keeps any
 * secret in a private file. Only its owner may write to it.
 */
public final class BinaryCache {
  /** Fills a new, empty folder. */
  @FunctionalInterface
  public interface Builder {
    void build(Path folder) throws Exception;
  }

  private static final String COUNT = "files";
  private static final Set<PosixFilePermission> READABLE =
      PosixFilePermissions.fromString("rwxr-xr-x");

  private final Path root;
  private final int uid;

  private BinaryCache(Path root, int uid) {
    this.root = root;
    this.uid = uid;
  }

  public static BinaryCache open() throws IOException {
    Path temp = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    Path probe = Files.createTempFile(Files.createDirectories(temp), "ensuite-", "");
    int uid = (Integer) Files.getAttribute(probe, "unix:uid");
    Files.delete(probe);
    Path root =
        (uid != 0 || othersCanEnter(temp.toRealPath()) ? temp : Path.of("/tmp"))
            .resolve("ensuite-cache-" + uid);
    try {
      Files.setPosixFilePermissions(
          Files.createDirectory(root, PosixFilePermissions.asFileAttribute(READABLE)), READABLE);
    } catch (FileAlreadyExistsException e) {
      // Programs are run from here, so a folder that someone else could have filled is refused.
      boolean own =
          Files.isDirectory(root, LinkOption.NOFOLLOW_LINKS)
              && Files.getAttribute(root, "unix:uid").equals(uid);
      if (!own || !READABLE.containsAll(Files.getPosixFilePermissions(root))) {
        throw new IOException(
            root
                + " is not a folder that only this user can write to. Remove it, or set"
                + " java.io.tmpdir.",
            e);
      }
    }
    return new BinaryCache(root, uid);
  }

  private static boolean othersCanEnter(@Nullable Path folder) throws IOException {
    return folder == null
        || (Files.getPosixFilePermissions(folder).contains(PosixFilePermission.OTHERS_EXECUTE)
            && othersCanEnter(folder.getParent()));
  }

  public boolean isRoot() {
    return uid == 0;
  }

  /** The temporary folder that the cache is in. */
  public Path temp() {
    return requireNonNull(root.getParent());
  }

  /** Returns the folder made from this resource, and builds it unless a whole one is there. */
  public Path folder(String name, URL resource, Builder builder) throws Exception {
    return folder(name, identify(resource), builder);
  }

  /** Like the other, for content that a short key stands for. */
  public Path folder(String name, String key, Builder builder) throws Exception {
    Path folder = root.resolve(name + "-" + key);
    if (isWhole(folder)) {
      return folder;
    }
    // A file lock keeps out other JVMs, and throws if this one holds it already.
    synchronized (BinaryCache.class) {
      try (FileChannel lock =
          FileChannel.open(
              root.resolve(name + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        lock.lock();
        if (!isWhole(folder)) {
          rebuild(folder, builder);
        }
      }
    }
    return folder;
  }

  /** Returns the folder if a whole one is there, and takes note of its use. */
  public Optional<Path> find(String name, String key) throws IOException {
    Path folder = root.resolve(name + "-" + key);
    return isWhole(folder) && folder.toFile().setLastModified(System.currentTimeMillis())
        ? Optional.of(folder)
        : Optional.empty();
  }

  /** Removes the folders of this name that were used longest ago, until the rest fit. */
  public void trim(String name, long limitBytes) throws IOException {
    Map<File, Long> used = new HashMap<>();
    for (File folder :
        requireNonNull(root.toFile().listFiles((parent, file) -> file.startsWith(name + "-")))) {
      used.put(folder, folder.lastModified());
    }
    long total = 0;
    for (File folder :
        used.keySet().stream()
            .sorted(Comparator.comparing((File each) -> requireNonNull(used.get(each))).reversed())
            .toList()) {
      long size = size(folder);
      if (total + size > limitBytes) {
        remove(folder.toPath());
      } else {
        total += size;
      }
    }
  }

  private static long size(File file) {
    File[] entries = file.listFiles();
    return entries == null
        ? file.length()
        : Arrays.stream(entries).mapToLong(BinaryCache::size).sum();
  }

  /**
   * The folder loses its name before any file, so a reader can tell afterwards that it was whole.
   */
  public void remove(Path folder) throws IOException {
    try (Scratch scratch = new Scratch(root, "old")) {
      Files.move(folder, scratch.path().resolve("old"), StandardCopyOption.ATOMIC_MOVE);
    } catch (NoSuchFileException e) {
      // Another run has removed it.
    }
  }

  private void rebuild(Path folder, Builder builder) throws Exception {
    try (Scratch scratch = new Scratch(root, "build")) {
      Files.setPosixFilePermissions(scratch.path(), READABLE);
      Path fresh =
          Files.setPosixFilePermissions(
              Files.createDirectory(scratch.path().resolve("new")), READABLE);
      builder.build(fresh);
      Files.writeString(fresh.resolve(COUNT), Long.toString(count(fresh) + 1));
      if (Files.exists(folder)) {
        Files.move(folder, scratch.path().resolve("old"), StandardCopyOption.ATOMIC_MOVE);
      }
      Files.move(fresh, folder, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  /** Cleaners of temporary folders remove old files one by one. */
  private static boolean isWhole(Path folder) {
    try {
      return Files.readString(folder.resolve(COUNT)).equals(Long.toString(count(folder)));
    } catch (IOException e) {
      return false;
    }
  }

  private static long count(Path path) {
    File[] entries = path.toFile().listFiles();
    long count = 1;
    for (File entry : entries == null ? new File[0] : entries) {
      count += entry.isDirectory() ? count(entry.toPath()) : 1;
    }
    return count;
  }

  private static String identify(URL resource) throws IOException {
    if (resource.openConnection() instanceof JarURLConnection jar) {
      return Long.toHexString(jar.getJarEntry().getCrc());
    }
    try (CheckedInputStream in = new CheckedInputStream(resource.openStream(), new CRC32())) {
      in.transferTo(OutputStream.nullOutputStream());
      return Long.toHexString(in.getChecksum().getValue());
    }
  }
}
