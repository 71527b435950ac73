package dev.ensuite.helpers.services.internal.migration;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.Actions;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Short names for content. */
final class Digests {
  private Digests() {}

  static String of(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(UTF_8)));
  }

  static MessageDigest sha256() {
    return Actions.unchecked("Cannot hash a migration", () -> MessageDigest.getInstance("SHA-256"));
  }
}
