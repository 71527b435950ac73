package dev.ensuite.helpers.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ensuite.helpers.services.internal.Steps;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;

/** A migration file's text, with LF line ends whatever the checkout has made of them. */
record SqlFile(String name, String text) {

  /** Takes UTF-8, and UTF-16 with a byte order mark. */
  static SqlFile decode(String name, byte[] bytes) {
    boolean wide =
        bytes.length >= 2
            && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean broken =
        (wide ? StandardCharsets.UTF_16 : UTF_8)
            .newDecoder()
            .decode(ByteBuffer.wrap(bytes), chars, true)
            .isError();
    String text = chars.flip().toString().replace("\r\n", "\n");
    SqlFile file =
        new SqlFile(
            name,
            (text.contains("\n") ? text : text.replace('\r', '\n')).replaceFirst("^\uFEFF", ""));
    if (broken || file.text.indexOf('\0') >= 0) {
      int at = file.text.indexOf('\0') >= 0 ? file.text.indexOf('\0') : file.text.length();
      throw new IllegalArgumentException(
          file.place(at) + ": this is not UTF-8 text. Save the file as UTF-8.");
    }
    return file;
  }

  String place(int offset) {
    return name
        + ", line "
        + (1
            + text.substring(0, Math.min(offset, text.length()))
                .chars()
                .filter(c -> c == '\n')
                .count());
  }

  String digest() {
    return Steps.unchecked(
        "Cannot hash " + name,
        () ->
            HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8))));
  }
}
