package dev.ensuite.helpers.cases;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decodes a table's file. */
final class TableText {
  private static final int MAX_BYTES = 64 * 1024 * 1024;
  private static final String ADVICE = " Save it as UTF-8 CSV, or use Table.options().charset(c).";
  // Western text has an accent here and there. Other code pages give whole words of them.
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[\\x{80}-\\x{FF}]{4,}|[\\x{81}\\x{8D}\\x{8F}\\x{90}\\x{9D}]");
  private static final Pattern UTF_8_SEQUENCE =
      Pattern.compile("[\\x{C2}\\x{C3}][\\x{80}-\\x{BF}]|\\x{E2}[\\x{80}-\\x{BF}]{2}");
  private static final Pattern LINE_END = Pattern.compile("\r*\n|\r");

  private TableText() {}

  /**
   * Returns the text with no byte order mark. Rows end in {@code \n}. Where they did so already,
   * the line breaks inside cells are left as they are.
   */
  static String read(Path file, @Nullable Charset stated) {
    String text =
        decode(file, stated).replaceFirst("^\uFEFF+", "").replaceFirst("\\x1A\\s*\\z", "");
    return hasReturnOutsideQuotes(text) ? withNewlines(text) : text;
  }

  /** A buffer that doubles, as that of replaceAll does, would need twice the heap. */
  private static String withNewlines(String text) {
    StringBuilder result = new StringBuilder(text.length());
    Matcher ends = LINE_END.matcher(text);
    while (ends.find()) {
      ends.appendReplacement(result, "\n");
    }
    return ends.appendTail(result).toString();
  }

  private static boolean hasReturnOutsideQuotes(String text) {
    boolean quoted = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      // A quote in the middle of a bare cell, as for inches, opens nothing.
      if (c == '"' && (quoted || i == 0 || !Character.isLetterOrDigit(text.charAt(i - 1)))) {
        quoted = !quoted;
      } else if (c == '\r' && !quoted) {
        return true;
      }
    }
    return false;
  }

  private static String decode(Path file, @Nullable Charset stated) {
    byte[] bytes = bytes(file);
    String start = new String(bytes, 0, Math.min(bytes.length, 4), ISO_8859_1);
    if (start.equals("PK\3\4") || start.equals("\320\317\21\340")) {
      throw TableReader.mistake(
          file, 1, "this is a workbook or an archive. Save the sheet as CSV.");
    }
    Charset marked = stated != null ? stated : marked(start);
    Charset charset = marked == null ? UTF_8 : marked;
    int sound = soundBytes(bytes, charset);
    boolean broken = sound < bytes.length;
    if (broken && marked == null && isWestern(new String(bytes, ISO_8859_1))) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
    String text = new String(bytes, 0, sound, charset);
    if (broken || text.indexOf(0) >= 0) {
      String before = broken ? text : text.substring(0, text.indexOf(0));
      throw TableReader.mistake(
          file,
          (int) (before + " ").lines().count(),
          "this is not " + charset + " text, and its encoding is not clear." + ADVICE);
    }
    return text;
  }

  private static boolean isWestern(String raw) {
    return !NOT_WESTERN.matcher(raw).find() && !UTF_8_SEQUENCE.matcher(raw).find();
  }

  /** Returns how many bytes come before the first that is not of the charset. */
  private static int soundBytes(byte[] bytes, Charset charset) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(8192);
    CharsetDecoder decoder = charset.newDecoder();
    while (decoder.decode(in, out, true).isOverflow()) {
      out.clear();
    }
    return in.position();
  }

  private static byte[] bytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IllegalArgumentException(file + " is larger than 64 MB. Split it.");
      }
      return bytes;
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "Cannot read the table " + file.toAbsolutePath() + ": " + e, e);
    }
  }

  private static @Nullable Charset marked(String raw) {
    if (raw.startsWith("\357\273\277")) {
      return UTF_8;
    }
    int zero = raw.indexOf(0);
    if (raw.startsWith("\377\376") || zero == 1) {
      return UTF_16LE;
    }
    return raw.startsWith("\376\377") || zero == 0 ? UTF_16BE : null;
  }
}
