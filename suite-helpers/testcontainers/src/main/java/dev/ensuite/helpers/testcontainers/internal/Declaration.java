package dev.ensuite.helpers.testcontainers.internal;

import dev.ensuite.helpers.services.spi.DeclaredContainer;
import dev.ensuite.helpers.services.spi.Messages;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** What a container was asked to be, and which parts of that nobody has taken yet. */
final class Declaration {
  private static final Set<String> READ =
      Set.of(
          "Image",
          "Env",
          "Cmd",
          "Entrypoint",
          "ExposedPorts",
          "HostConfig",
          "PortBindings",
          "Binds");

  /**
   * These change nothing for a server that no other container can reach, and whose data is thrown
   * away.
   */
  private static final Set<String> WITHOUT_EFFECT =
      Set.of(
          "name",
          "Labels",
          "Hostname",
          "Aliases",
          "NetworkingConfig",
          "PublishAllPorts",
          "AutoRemove",
          "Tmpfs",
          "ShmSize",
          "authConfig",
          "platform",
          "Volumes",
          "AttachStdout",
          "AttachStderr",
          "ExtraHosts",
          "NetworkMode");

  final Map<?, ?> request;
  final Map<String, String> variables;
  final SortedMap<String, byte[]> files = new TreeMap<>();
  final List<String> command = new ArrayList<>();

  /** A mount is read only when its files are wanted, since it may be a whole data folder. */
  private final List<String> mounts = new ArrayList<>();

  Declaration(Map<?, ?> request) {
    this.request = request;
    mounts.addAll(texts(host().get("Binds")));
    variables = new TreeMap<>(DeclaredContainer.parseEnvironment(texts(request.get("Env"))));
    command.addAll(texts(request.get("Entrypoint")));
    command.addAll(texts(request.get("Cmd")));
    command.removeAll(List.of("docker-entrypoint.sh"));
  }

  static List<String> texts(@Nullable Object list) {
    return list instanceof List<?> items ? items.stream().map(String::valueOf).toList() : List.of();
  }

  private static Map<?, ?> map(@Nullable Object value) {
    return value instanceof Map<?, ?> map ? map : Map.of();
  }

  private Map<?, ?> host() {
    return map(request.get("HostConfig"));
  }

  /** For each exposed port, the one that is asked for on the host, or 0. */
  Map<Integer, Integer> ports() {
    Map<Integer, Integer> ports = new TreeMap<>();
    map(request.get("ExposedPorts")).keySet().forEach(port -> ports.put(number(port), 0));
    map(host().get("PortBindings"))
        .forEach(
            (port, bindings) -> {
              for (Object binding : bindings instanceof List<?> all ? all : List.of()) {
                ports.merge(number(port), number(map(binding).get("HostPort")), Math::max);
              }
            });
    return ports;
  }

  private static int number(@Nullable Object port) {
    return Integer.parseInt("0" + Objects.toString(port, "").replaceFirst("\\D.*", ""));
  }

  static SortedMap<String, byte[]> unpack(String folder, InputStream tar) throws IOException {
    SortedMap<String, byte[]> unpacked = new TreeMap<>();
    ArchiveInputStream<?> in = new TarArchiveInputStream(tar);
    for (ArchiveEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
      if (!entry.isDirectory()) {
        unpacked.put(normal(folder + "/" + entry.getName()), in.readAllBytes());
      }
    }
    return unpacked;
  }

  static String normal(String path) {
    return ("/" + path).replaceAll("/(\\.?/)+", "/").replaceFirst("(?<=.)/$", "");
  }

  SortedMap<String, byte[]> takeFiles(String path) throws IOException {
    for (String mount : List.copyOf(mounts)) {
      Matcher parts = Pattern.compile("(.*?):(/[^:]*)(:[^/]*)?").matcher(mount);
      if (parts.matches()
          && (isAtOrBelow(normal(parts.group(2)), path)
              || isAtOrBelow(path, normal(parts.group(2))))) {
        mounts.remove(mount);
        Path source = Path.of(parts.group(1));
        try (Stream<Path> all = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
          for (Path file : all.filter(Files::isRegularFile).toList()) {
            files.put(
                normal(
                    parts.group(2) + "/" + source.relativize(file).toString().replace('\\', '/')),
                Files.readAllBytes(file));
          }
        }
      }
    }
    SortedMap<String, byte[]> taken = new TreeMap<>(files);
    taken.keySet().removeIf(name -> !isAtOrBelow(name, path));
    files.keySet().removeAll(taken.keySet());
    return taken;
  }

  private static boolean isAtOrBelow(String path, String folder) {
    return (path + "/").startsWith(folder + "/");
  }

  /** What no server could honour. */
  List<String> foreignOptions() {
    List<String> found = new ArrayList<>();
    Stream.concat(request.entrySet().stream(), host().entrySet().stream())
        .filter(
            option -> !READ.contains(option.getKey()) && !WITHOUT_EFFECT.contains(option.getKey()))
        .filter(option -> !String.valueOf(option.getValue()).matches("|null|false|0|\\[]|\\{}"))
        .forEach(option -> found.add("the option " + option.getKey()));
    if (String.valueOf(host().get("NetworkMode")).matches("host|none|container:.*")) {
      found.add("the network mode " + host().get("NetworkMode"));
    }
    return found;
  }

  List<String> leftOver() {
    List<String> left = new ArrayList<>();
    variables.keySet().forEach(name -> left.add("the variable " + name));
    files.keySet().forEach(name -> left.add("the file " + name));
    mounts.forEach(mount -> left.add("the mount " + mount));
    if (!command.isEmpty()) {
      left.add("the command " + Messages.quoted(String.join(" ", command)));
    }
    return left;
  }
}
