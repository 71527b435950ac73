package dev.ensuite.helpers.services.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;

/**
 * The machine, as server binaries care about it.
 *
 * @param os {@code linux}, {@code alpine}, {@code darwin}, or the name of one that has no binaries
 * @param arch {@code amd64}, {@code arm64}, or the name of one that has no binaries
 */
public record Host(String os, String arch) {
  public static Host current() {
    String os = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
    String arch = System.getProperty("os.arch", "");
    if (os.startsWith("mac")) {
      os = "darwin";
    } else if (os.equals("linux") && Files.exists(Path.of("/etc/alpine-release"))) {
      os = "alpine";
    }
    return new Host(os, Map.of("x86_64", "amd64", "aarch64", "arm64").getOrDefault(arch, arch));
  }

  @Override
  public String toString() {
    return os + "-" + arch;
  }
}
