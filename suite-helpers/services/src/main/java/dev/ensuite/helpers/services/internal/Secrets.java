package dev.ensuite.helpers.services.internal;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Passwords and unguessable names. */
public final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Secrets() {}

  /** Returns 128 random bits as 32 hexadecimal digits. */
  public static String random() {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
