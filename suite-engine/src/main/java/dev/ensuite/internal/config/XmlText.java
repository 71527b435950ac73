package dev.ensuite.internal.config;

import java.util.HexFormat;

/**
 * The characters that XML forbids and that tools write all the same, which spoils a whole report.
 * They do escape control characters.
 */
public final class XmlText {
  private XmlText() {}

  /** Whether the character is U+FFFE, U+FFFF or half of a surrogate pair. */
  static boolean isForbidden(String text, int at) {
    char c = text.charAt(at);
    if (Character.isHighSurrogate(c)) {
      return at + 1 == text.length() || !Character.isLowSurrogate(text.charAt(at + 1));
    }
    if (Character.isLowSurrogate(c)) {
      return at == 0 || !Character.isHighSurrogate(text.charAt(at - 1));
    }
    return c >= 0xFFFE;
  }

  public static boolean fits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (isForbidden(text, i)) {
        return false;
      }
    }
    return true;
  }

  /** Writes each such character as Java does. */
  public static String escape(String text) {
    if (fits(text)) {
      return text;
    }
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      escaped.append(isForbidden(text, i) ? "\\u" + HexFormat.of().toHexDigits(c) : c);
    }
    return escaped.toString();
  }
}
