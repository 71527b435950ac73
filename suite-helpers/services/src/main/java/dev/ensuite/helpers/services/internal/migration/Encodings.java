package dev.ensuite.helpers.services.internal.migration;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.spi.SqlDialect;
import dev.ensuite.helpers.services.spi.SqlScript;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Turns a file's bytes into a script. */
final class Encodings {
  private Encodings() {}

  /** Takes UTF-8, UTF-16 with a byte order mark, and the encoding that a dump declares. */
  static SqlScript decode(SqlDialect dialect, String name, byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 8), ISO_8859_1);
    if (head.startsWith("PGDMP")
        || head.startsWith("toc.dat\0")
        || head.startsWith("\u001f\u008b")) {
      throw new IllegalArgumentException(
          name
              + " is an archive, not SQL text. Unpack it, or convert a PostgreSQL dump with"
              + " pg_restore --file=dump.sql.");
    }
    Charset charset =
        head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")
            ? StandardCharsets.UTF_16
            : UTF_8;
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean unicode = !charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
    Optional<String> declared = unicode ? Optional.empty() : dialect.decode(bytes);
    String text = declared.orElseGet(() -> chars.flip().toString()).replace("\r\n", "\n");
    SqlScript file =
        new SqlScript(
            name,
            (text.contains("\n") ? text : text.replace('\r', '\n')).replaceFirst("^\uFEFF", ""));
    int nul = file.text().indexOf('\0');
    if (nul >= 0 || (!unicode && declared.isEmpty())) {
      throw file.fault(
          nul >= 0 ? nul : file.text().length(), "this is not UTF-8 text. Save the file as UTF-8.");
    }
    return file;
  }
}
