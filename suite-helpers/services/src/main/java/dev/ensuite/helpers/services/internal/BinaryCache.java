package dev.ensuite.helpers.services.internal;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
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
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Unpacked server binaries and prepared data folders, kept between runs in the temporary folder.
 * Others may read it, since root has to start PostgreSQL as another user, so a builder keeps any
 * secret in a private file. Only its owner may write to it.
 */
public final class BinaryCache {
  private static final String COUNT = "files";
  private static final String READABLE = "rwxr-xr-x";

  /** Fills an empty folder. */
  @FunctionalInterface
  public interface Filler {
    void fill(Path folder) throws Exception;
  }

  private static final Map<Path, Object> BUILDING = new ConcurrentHashMap<>();

  private final Path root;
  private final int uid;

  private BinaryCache(Path root, int uid) {
    this.root = root;
    this.uid = uid;
  }

  /** {@code chosen} is null for the temporary folder. */
  public static BinaryCache open(@Nullable Path chosen) throws IOException {
    Path temp =
        (chosen == null ? Path.of(System.getProperty("java.io.tmpdir")) : chosen).toAbsolutePath();
    create(temp);
    if (!Folders.POSIX) {
      // Windows gives each user a temporary folder of their own.
      return new BinaryCache(create(temp.resolve("ensuite-cache")), -1);
    }
    Path probe = Files.createTempFile(temp, "ensuite-", "");
    int uid = (Integer) Files.getAttribute(probe, "unix:uid");
    Files.delete(probe);
    boolean reachable = uid != 0 || othersCanEnter(temp.toRealPath());
    if (!reachable && chosen != null) {
      throw new IOException(
          "The setting "
              + Folders.SETTING
              + " is "
              + temp
              + ", which other users cannot enter. Root has to start a server as another user, so"
              + " choose a folder that is open to them.");
    }
    Path root = create((reachable ? temp : Path.of("/tmp")).resolve("ensuite-cache-" + uid));
    // Programs are run from here, so a folder that someone else could have filled is refused.
    if (!Files.isDirectory(root, LinkOption.NOFOLLOW_LINKS)
        || !Files.getAttribute(root, "unix:uid").equals(uid)
        || !PosixFilePermissions.fromString(READABLE)
            .containsAll(Files.getPosixFilePermissions(root))) {
      throw new IOException(
          root
              + " is not a folder that only this user can write to. Remove it, or set "
              + Folders.SETTING
              + ".");
    }
    return new BinaryCache(root, uid);
  }

  /** Creates what is missing of a path, readable whatever the umask is. */
  private static Path create(Path folder) throws IOException {
    if (!Files.exists(folder)) {
      create(requireNonNull(folder.getParent()));
      try {
        Folders.setMode(Files.createDirectory(folder, Folders.mode(READABLE)), READABLE);
      } catch (FileAlreadyExistsException e) {
        // Another run was quicker.
      }
    }
    return folder;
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

  /**
   * Returns the folder with this key. Unless a whole one is there, the builder fills an empty one.
   */
  public Path folder(String name, String key, Filler builder) throws Exception {
    Path folder = root.resolve(name + "-" + key);
    if (isWhole(folder)) {
      return folder;
    }
    // A file lock keeps out other JVMs, and throws if this one holds it already.
    synchronized (BUILDING.computeIfAbsent(root.resolve(name), any -> new Object())) {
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

  public static long size(File file) {
    File[] entries = file.listFiles();
    return entries == null
        ? file.length()
        : Arrays.stream(entries).mapToLong(BinaryCache::size).sum();
  }

  public void remove(String name, String key) throws IOException {
    remove(root.resolve(name + "-" + key));
  }

  /**
   * The folder loses its name before any file, so a reader can tell afterwards that it was whole.
   */
  private void remove(Path folder) throws IOException {
    try (Scratch scratch = new Scratch(root, "old")) {
      Files.move(folder, scratch.path().resolve("old"), StandardCopyOption.ATOMIC_MOVE);
    } catch (NoSuchFileException e) {
      // Another run has removed it.
    }
  }

  private void rebuild(Path folder, Filler builder) throws Exception {
    try (Scratch scratch = new Scratch(root, "build")) {
      Folders.setMode(scratch.path(), READABLE);
      Path fresh = create(scratch.path().resolve("new"));
      builder.fill(fresh);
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
}
