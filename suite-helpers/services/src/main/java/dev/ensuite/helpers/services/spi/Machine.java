package dev.ensuite.helpers.services.spi;

import dev.ensuite.TestScope;
import dev.ensuite.helpers.services.internal.BinaryCache;
import dev.ensuite.helpers.services.internal.Folders;
import dev.ensuite.helpers.services.internal.Programs;
import dev.ensuite.helpers.services.internal.Scratch;
import java.io.IOException;
import java.io.OutputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * What a server needs of this machine: a place for its programs, and private folders for its data.
 * Both are in the temporary folder, or in the one that {@code ensuite.servers.folder} names. Safe
 * on any thread, and beside other JVMs.
 */
public final class Machine {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final int MB = 1 << 20;

  /** Fills an empty folder. */
  @FunctionalInterface
  public interface Filler {
    /** The folder gets its name only after this has returned. */
    void fill(Path folder) throws Exception;
  }

  private final TestScope owner;
  private final BinaryCache cache;

  private Machine(TestScope owner, BinaryCache cache) {
    this.owner = owner;
    this.cache = cache;
  }

  /**
   * Returns the machine for servers that last as long as {@code owner}, which is usually the run.
   */
  public static Machine of(TestScope owner) throws IOException {
    Patience.read(owner);
    Path chosen =
        owner
            .config(Folders.SETTING)
            .filter(value -> !value.isBlank())
            .map(value -> Path.of(value.strip()))
            .orElse(null);
    return new Machine(owner, BinaryCache.open(chosen));
  }

  /**
   * Returns the system and the processor, as in {@code linux-amd64}. Systems are {@code linux},
   * {@code alpine}, {@code darwin} and {@code windows}, and processors {@code amd64} and {@code
   * arm64}. Others have Java's names.
   */
  public static String platform() {
    String os =
        System.getProperty("os.name", "")
            .toLowerCase(Locale.ROOT)
            .replaceFirst("^mac.*", "darwin")
            .replaceFirst("^windows.*", "windows");
    String arch = System.getProperty("os.arch", "");
    return (os.equals("linux") && Files.exists(Path.of("/etc/alpine-release")) ? "alpine" : os)
        + "-"
        + Map.of("x86_64", "amd64", "aarch64", "arm64").getOrDefault(arch, arch);
  }

  /** Returns 128 random bits as 32 hexadecimal digits, for a password or an unguessable name. */
  public static String password() {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Looks for a program on the {@code PATH} and in the system's folders. */
  public static Optional<Path> program(String name) {
    return Programs.find(name);
  }

  /** Returns whether this JVM runs as root, which some servers refuse. */
  public boolean isRoot() {
    return cache.isRoot();
  }

  /**
   * Returns a new folder that only this user can enter. It is removed when the owner ends, or
   * within seconds if the JVM is killed. On Windows, where a server may have to detach itself, a
   * process whose id opens a {@code *.pid} file in the folder is ended first.
   */
  public Path folder(String kind) throws IOException {
    return owner.manage(new Scratch(cache.temp(), plain(kind))).path();
  }

  /**
   * Returns a folder that is kept between runs, and fills it unless a whole one with this key is
   * there. Other users may read it, so a filler keeps any secret in a private file.
   *
   * @param name letters and digits, as is the key
   */
  public Path cached(String name, String key, Filler filler) throws Exception {
    return cache.folder(
        plain(name),
        plain(key),
        folder -> {
          try (Progress progress = new Progress("preparing " + name + " for this and later runs")) {
            progress.at(() -> BinaryCache.size(folder.toFile()) / MB + " MB written");
            filler.fill(folder);
          }
        });
  }

  /** Like {@link #cached(String, String, Filler)}, with the content of a resource as the key. */
  public Path cached(String name, URL resource, Filler filler) throws Exception {
    if (resource.openConnection() instanceof JarURLConnection jar) {
      return cached(name, Long.toHexString(jar.getJarEntry().getCrc()), filler);
    }
    try (CheckedInputStream in = new CheckedInputStream(resource.openStream(), new CRC32())) {
      in.transferTo(OutputStream.nullOutputStream());
      return cached(name, Long.toHexString(in.getChecksum().getValue()), filler);
    }
  }

  /** Returns a cached folder if a whole one is there, and takes note of its use. */
  public Optional<Path> findCached(String name, String key) throws IOException {
    return cache.find(plain(name), plain(key));
  }

  /** Removes the cached folders of this name that were used longest ago, until the rest fit. */
  public void trimCached(String name, long limitBytes) throws IOException {
    cache.trim(plain(name), limitBytes);
  }

  /** Removes one cached folder, if it is there. */
  public void removeCached(String name, String key) throws IOException {
    cache.remove(plain(name), plain(key));
  }

  /** Lets every user read a file or folder, and run or enter it, whatever the umask is. */
  public static void share(Path path) throws IOException {
    Folders.setMode(path, "rwxr-xr-x");
  }

  /** Copies what a folder holds into one that exists, with owners, permissions and times. */
  public static void copy(Path from, Path to) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(from)) {
      for (Path entry : entries) {
        Path twin = to.resolve(entry.getFileName());
        boolean isFolder = Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS);
        if (!isFolder || !Files.isDirectory(twin)) {
          Files.copy(entry, twin, StandardCopyOption.COPY_ATTRIBUTES, LinkOption.NOFOLLOW_LINKS);
        }
        if (isFolder) {
          copy(entry, twin);
        }
      }
    }
  }

  private static String plain(String name) {
    if (!name.matches("\\w+")) {
      throw new IllegalArgumentException(
          "'" + name + "' goes into a folder's name. Use letters and digits only.");
    }
    return name;
  }
}
