package dev.ensuite.helpers.postgres.internal.sql;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A migration file's text, with LF line ends whatever the checkout has made of them. */
public record SqlFile(String name, String text) {
  private static final int HEAD_BYTES = 4096;
  private static final Pattern DECLARED =
      Pattern.compile("(?im)^(?:SET client_encoding ?(?:=|TO) ?|\\\\encoding )'?([\\w-]+)");
  private static final Map<String, String> CHARSETS =
      Map.of("LATIN9", "ISO-8859-15", "KOI8R", "KOI8-R", "KOI8U", "KOI8-U", "WIN866", "IBM866");

  /** Takes UTF-8, UTF-16 with a byte order mark, and the encoding that a dump declares. */
  public static SqlFile decode(String name, byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1);
    if (head.startsWith("PGDMP")
        || head.startsWith("toc.dat\0")
        || head.startsWith("\u001f\u008b")) {
      throw new IllegalArgumentException(
          name
              + " is an archive, not SQL text. Unpack it, or convert a dump with pg_restore"
              + " --file=dump.sql.");
    }
    Charset charset =
        head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff") ? UTF_16 : UTF_8;
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean whole = decode(bytes, charset, chars) || decode(bytes, declared(head), chars.clear());
    String text = chars.flip().toString().replace("\r\n", "\n");
    SqlFile file =
        new SqlFile(
            name,
            (text.contains("\n") ? text : text.replace('\r', '\n')).replaceFirst("^\uFEFF", ""));
    if (!whole || file.text.indexOf('\0') >= 0) {
      int at = file.text.indexOf('\0') >= 0 ? file.text.indexOf('\0') : file.text.length();
      throw file.fault(at, "this is not UTF-8 text. Save the file as UTF-8.");
    }
    return file;
  }

  private static boolean decode(byte[] bytes, Charset charset, CharBuffer into) {
    return !charset.newDecoder().decode(ByteBuffer.wrap(bytes), into, true).isError();
  }

  private static Charset declared(String head) {
    Matcher declared = DECLARED.matcher(head);
    String name = declared.find() ? declared.group(1).toUpperCase(Locale.ROOT) : "UTF8";
    String java = CHARSETS.getOrDefault(name, name.replaceFirst("^WIN(?=\\d)", "windows-"));
    return java.matches("[A-Za-z].*") && Charset.isSupported(java) ? Charset.forName(java) : UTF_8;
  }

  public SqlFile withText(String other) {
    return new SqlFile(name, other);
  }

  public String place(int offset) {
    return name
        + ", line "
        + (1
            + text.substring(0, Math.min(offset, text.length()))
                .chars()
                .filter(c -> c == '\n')
                .count());
  }

  public IllegalArgumentException fault(int offset, String sentence) {
    return new IllegalArgumentException(place(offset) + ": " + sentence);
  }
}
