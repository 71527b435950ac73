package dev.ensuite.helpers.postgres.internal.migration;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.internal.Steps;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Short names for content. */
public final class Digests {
  private Digests() {}

  public static String of(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(UTF_8)));
  }

  static MessageDigest sha256() {
    return Steps.unchecked("Cannot hash a migration", () -> MessageDigest.getInstance("SHA-256"));
  }
}
