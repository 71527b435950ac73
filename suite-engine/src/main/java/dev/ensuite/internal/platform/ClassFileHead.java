package dev.ensuite.internal.platform;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The few names in a class file that decide whether it is worth a scan. A malformed file throws.
 */
final class ClassFileHead {
  private final ByteBuffer in;
  private final @Nullable String[] texts;
  private final int[] classNames;

  ClassFileHead(byte[] bytes) throws IOException {
    in = ByteBuffer.wrap(bytes).position(8);
    texts = new String[in.getChar()];
    classNames = new int[texts.length];
    int index = 1;
    while (index < texts.length) {
      int tag = in.get();
      switch (tag) {
        case 1 -> {
          int length = in.getChar();
          texts[index] = new String(bytes, in.position(), length, UTF_8);
          skip(length);
        }
        case 7 -> classNames[index] = in.getChar();
        case 8, 16, 19, 20 -> skip(2);
        case 15 -> skip(3);
        case 3, 4, 9, 10, 11, 12, 17, 18 -> skip(4);
        case 5, 6 -> skip(8);
        default -> throw new IOException("Unknown constant " + tag);
      }
      index += tag == 5 || tag == 6 ? 2 : 1;
    }
  }

  boolean mentions(String text) {
    return Arrays.asList(texts).contains(text);
  }

  /** Returns internal names, and perhaps a few more than the class has. Call it once. */
  List<String> supertypesAndAnnotations() {
    List<String> names = new ArrayList<>();
    skip(4);
    names.add(Objects.requireNonNullElse(texts[classNames[in.getChar()]], "java/lang/Object"));
    for (int interfaces = in.getChar(); interfaces > 0; interfaces--) {
      names.add(requireNonNull(texts[classNames[in.getChar()]]));
    }
    skipMembers();
    skipMembers();
    for (int attributes = in.getChar(); attributes > 0; attributes--) {
      boolean annotations = "RuntimeVisibleAnnotations".equals(texts[in.getChar()]);
      int length = in.getInt();
      // Any two bytes here may be the index of an annotation's type.
      for (int at = 0; annotations && at + 1 < length; at++) {
        int index = in.getChar(in.position() + at);
        String text = index < texts.length ? texts[index] : null;
        if (text != null && text.startsWith("L") && text.endsWith(";")) {
          names.add(text.substring(1, text.length() - 1));
        }
      }
      skip(length);
    }
    return names;
  }

  private void skipMembers() {
    for (int members = in.getChar(); members > 0; members--) {
      skip(6);
      for (int attributes = in.getChar(); attributes > 0; attributes--) {
        skip(2);
        skip(in.getInt());
      }
    }
  }

  private void skip(int bytes) {
    in.position(in.position() + bytes);
  }
}
