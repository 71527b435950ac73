package dev.ensuite.helpers.mariadb.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.HexFormat;
import java.util.function.IntPredicate;

/**
 * A dump has its blobs as raw bytes, and its text in the character set that it names. A driver
 * sends only UTF-8, so each other byte is held as a lone surrogate and sent in a hexadecimal
 * literal.
 */
final class RawBytes {
  private static final int BASE = 0xDC00;
  private static final String ESCAPED = "0bnrtZ";
  private static final String MEANT = "\0\b\n\r\t\u001a";

  private RawBytes() {}

  static String decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    CharsetDecoder decoder = UTF_8.newDecoder();
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (BASE + (in.get() & 0xFF)));
    }
    return out.flip().toString();
  }

  /** Holds both bytes of a character as raw, so that neither is taken for a sign. */
  static String decodePairs(byte[] bytes, String names) {
    StringBuilder text = new StringBuilder(bytes.length);
    boolean second = false;
    for (byte each : bytes) {
      int value = each & 0xFF;
      second &= value >= '0';
      text.append((char) (second || value > 0x7F ? BASE + value : value));
      boolean kana =
          value >= 0xA0 && value <= 0xDF && (names.equals("sjis") || names.equals("cp932"));
      second = !second && value > 0x80 && !kana;
    }
    return text.toString();
  }

  static boolean areIn(String text) {
    return text.codePoints().anyMatch(RawBytes::isRaw);
  }

  private static boolean isRaw(int codePoint) {
    return codePoint >= BASE && codePoint <= BASE + 0xFF;
  }

  private static byte[] encode(String text) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    text.codePoints()
        .forEach(
            c ->
                out.writeBytes(
                    isRaw(c) ? new byte[] {(byte) c} : Character.toString(c).getBytes(UTF_8)));
    return out.toByteArray();
  }

  /**
   * Returns the statement as UTF-8 that means the same. {@code names} is the file's character set.
   */
  static String sendable(String sql, boolean hasRows, String names) {
    boolean unicode = names.startsWith("utf8");
    IntPredicate foreign = c -> isRaw(c) || (!unicode && c > 0x7F);
    if (sql.codePoints().noneMatch(foreign)) {
      return sql;
    }
    if (!hasRows) {
      return new String(encode(sql), Charsets.of(unicode ? "latin1" : names));
    }
    StringBuilder sent = new StringBuilder();
    int done = 0;
    Token before = null;
    for (Token token : Tokenizer.tokens(sql)) {
      if (token.kind() == Token.Kind.TEXT && token.text().codePoints().anyMatch(foreign)) {
        boolean introduced = unicode || (before != null && before.is("_\\w+"));
        sent.append(sql, done, token.start())
            .append(introduced ? " x'" : " _" + names + " x'")
            .append(HexFormat.of().formatHex(encode(unescape(token.text()))))
            .append('\'');
        done = token.end();
      }
      before = token;
    }
    return sent.append(sql, done, sql.length()).toString();
  }

  private static String unescape(String literal) {
    StringBuilder text = new StringBuilder();
    int at = 1;
    while (at < literal.length() - 1) {
      char c = literal.charAt(at++);
      if (c == '\\' || c == literal.charAt(0)) {
        int known = c == '\\' ? ESCAPED.indexOf(literal.charAt(at)) : -1;
        c = known < 0 ? literal.charAt(at) : MEANT.charAt(known);
        at++;
      }
      text.append(c);
    }
    return text.toString();
  }
}
