package dev.ensuite.helpers.redis;

import dev.ensuite.helpers.services.internal.BinaryCache;
import dev.ensuite.helpers.services.internal.Host;
import dev.ensuite.helpers.services.internal.Programs;
import java.io.File;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Optional;

/** Finds the server program. */
final class Binary {
  static final String SETTING = "ensuite.redis.binary";

  private static final Map<String, String> BUNDLED =
      Map.of(
          "linux-amd64", "redis-server-6.2.6-v5-linux-amd64",
          "linux-arm64", "redis-server-6.2.7-linux-arm64",
          "darwin-amd64", "redis-server-6.2.6-v5-darwin-amd64",
          "darwin-arm64", "redis-server-6.2.6-v5-darwin-arm64");

  private Binary() {}

  /** Takes a path, or a name on the PATH. */
  static Path named(String program) {
    Optional<Path> found =
        program.contains(File.separator) ? Optional.of(Path.of(program)) : Programs.find(program);
    return found
        .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
        .map(Path::toAbsolutePath)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The setting "
                        + SETTING
                        + " is '"
                        + program
                        + "'. It accepts the path of a Redis or Valkey server program, or its name"
                        + " on the PATH."));
  }

  static Path bundled(Host host) throws Exception {
    String name = BUNDLED.get(host.toString());
    URL resource = name == null ? null : Binary.class.getClassLoader().getResource(name);
    if (resource == null) {
      throw new IllegalStateException(
          "Ensuite has no Redis for "
              + host
              + ". Install Redis 6.2 or later, or Valkey, and set "
              + SETTING
              + " to its server program.");
    }
    BinaryCache.Builder unpack =
        folder -> {
          try (InputStream in = resource.openStream()) {
            Files.copy(in, folder.resolve("redis-server"));
          }
          Files.setPosixFilePermissions(
              folder.resolve("redis-server"), PosixFilePermissions.fromString("rwxr-xr-x"));
        };
    return BinaryCache.open().folder("redis", resource, unpack).resolve("redis-server");
  }
}
