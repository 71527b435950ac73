package dev.ensuite.helpers.postgres.internal.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.ensuite.helpers.services.spi.Machine;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.tukaani.xz.XZInputStream;

/** Unpacks an archive of programs with no help from the system, readable whatever the umask is. */
final class Tar {
  private static final int BLOCK = 512;
  private static final Pattern PAX_NAME = Pattern.compile("(?m)^\\d+ (path|linkpath)=(.*)$");

  private final Path home;

  // Long names come in a record before the one that they are for.
  private final Map<String, String> longNames = new HashMap<>();

  private Tar(Path home) {
    this.home = home;
  }

  static void unpack(URL txz, Path home) throws IOException {
    try (InputStream in = new XZInputStream(new BufferedInputStream(txz.openStream()))) {
      Tar tar = new Tar(home);
      for (byte[] header = block(in, BLOCK); header[0] != 0; header = block(in, BLOCK)) {
        int size = Integer.parseInt("0" + text(header, 124, 12).strip(), 8);
        tar.take(header, block(in, size));
        block(in, -size & (BLOCK - 1));
      }
    }
  }

  private static byte[] block(InputStream in, int size) throws IOException {
    byte[] bytes = new byte[size];
    new DataInputStream(in).readFully(bytes);
    return bytes;
  }

  private static String text(byte[] bytes, int from, int length) {
    return new String(bytes, from, length, UTF_8).replaceFirst("(?s)\0.*", "");
  }

  private void take(byte[] header, byte[] content) throws IOException {
    char type = (char) header[156];
    if (type == 'L' || type == 'K') {
      longNames.put(type == 'L' ? "path" : "linkpath", text(content, 0, content.length));
    } else if (type == 'x') {
      PAX_NAME
          .matcher(new String(content, UTF_8))
          .results()
          .forEach(line -> longNames.put(line.group(1), line.group(2)));
    } else if (type != 'g') {
      String folder = text(header, 257, 6).equals("ustar") ? text(header, 345, 155) : "";
      Path path =
          inside(
              home.resolve(
                  longNames.getOrDefault(
                      "path", (folder.isEmpty() ? "" : folder + "/") + text(header, 0, 100))));
      String target = longNames.getOrDefault("linkpath", text(header, 157, 100));
      longNames.clear();
      createFolder(type == '5' ? path : requireNonNull(path.getParent()));
      switch (type) {
        case '5' -> {}
        case '1' -> Machine.share(Files.copy(inside(home.resolve(target)), path));
        case '2' -> {
          inside(path.resolveSibling(target));
          Files.createSymbolicLink(path, Path.of(target));
        }
        default -> Machine.share(Files.write(path, content));
      }
    }
  }

  private Path inside(Path path) throws IOException {
    if (!path.normalize().startsWith(home.normalize())) {
      throw new IOException("The archive of PostgreSQL has an entry outside its folder: " + path);
    }
    return path.normalize();
  }

  private static void createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(requireNonNull(folder.getParent()));
      Machine.share(Files.createDirectory(folder));
    }
  }
}
