package dev.ensuite.internal.classes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a class declares and names. All names are internal ones, with slashes. Immutable. */
public final class ClassFile {
  private static final int TEXT = 1;
  private static final int CLASS = 7;
  private static final int STRING = 8;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;
  private static final int NAME_AND_TYPE = 12;
  private static final int METHOD_TYPE = 16;

  /** A field or method. Its code lies between two places in the file, which are equal for none. */
  public record Member(int access, String name, String type, int codeFrom, int codeTo) {}

  /** A use of a field or method. */
  public record Use(String owner, String name, String type) {}

  private final byte[] bytes;
  private final ByteBuffer in;
  private final byte[] tags;
  private final int[] places;
  private final @Nullable String[] texts;

  public final int access;
  public final String name;
  public final List<String> supertypes = new ArrayList<>();
  public final List<String> annotations = new ArrayList<>();
  public final List<Member> members = new ArrayList<>();

  /** Whether it is declared inside a method, as an anonymous class is. */
  public final boolean isLocal;

  /** Throws if the file is cut short or malformed. */
  public ClassFile(byte[] bytes) throws IOException {
    this.bytes = bytes;
    try {
      in = ByteBuffer.wrap(bytes).position(8);
      tags = new byte[in.getChar()];
      places = new int[tags.length];
      texts = new String[tags.length];
      readConstants();
      access = in.getChar();
      name = textOf(in.getChar());
      int above = in.getChar();
      supertypes.add(above == 0 ? "java/lang/Object" : textOf(above));
      for (int left = in.getChar(); left > 0; left--) {
        supertypes.add(textOf(in.getChar()));
      }
      readMembers();
      readMembers();
      isLocal = readAttributes().contains("EnclosingMethod");
    } catch (RuntimeException e) {
      throw new IOException("it is cut short, or is no class file", e);
    }
  }

  private void readConstants() {
    for (int index = 1; index < tags.length; ) {
      int tag = in.get();
      tags[index] = (byte) tag;
      places[index] = in.position();
      switch (tag) {
        case TEXT -> {
          int length = in.getChar();
          texts[index] = new String(bytes, in.position(), length, UTF_8);
          skip(length);
        }
        case CLASS, STRING, METHOD_TYPE, 19, 20 -> skip(2);
        case 15 -> skip(3);
        case 3, 4, FIELD, 10, INTERFACE_METHOD, NAME_AND_TYPE, 17, 18 -> skip(4);
        case 5, 6 -> skip(8);
        default -> throw new IllegalArgumentException("Unknown constant " + tag);
      }
      index += tag == 5 || tag == 6 ? 2 : 1;
    }
  }

  private void readMembers() {
    for (int left = in.getChar(); left > 0; left--) {
      int flags = in.getChar();
      String called = text(in.getChar());
      String type = text(in.getChar());
      int from = 0;
      int length = 0;
      for (int attributes = in.getChar(); attributes > 0; attributes--) {
        if (text(in.getChar()).equals("Code")) {
          from = in.position() + 12;
          length = in.getInt(from - 4);
        }
        skip(in.getInt());
      }
      members.add(new Member(flags, called, type, from, from + length));
    }
  }

  private List<String> readAttributes() {
    List<String> names = new ArrayList<>();
    for (int left = in.getChar(); left > 0; left--) {
      String attribute = text(in.getChar());
      int end = in.getInt() + in.position();
      names.add(attribute);
      for (int more = attribute.endsWith("isibleAnnotations") ? in.getChar() : 0;
          more > 0;
          more--) {
        annotations.add(readAnnotation());
      }
      in.position(end);
    }
    return names;
  }

  private String readAnnotation() {
    String type = text(in.getChar());
    for (int left = in.getChar(); left > 0; left--) {
      skip(2);
      skipValue();
    }
    return type.substring(1, type.length() - 1);
  }

  private void skipValue() {
    switch (in.get()) {
      case 'e' -> skip(4);
      case '@' -> readAnnotation();
      case '[' -> {
        for (int left = in.getChar(); left > 0; left--) {
          skipValue();
        }
      }
      default -> skip(2);
    }
  }

  private void skip(int length) {
    in.position(in.position() + length);
  }

  private String text(int index) {
    return requireNonNull(texts[index]);
  }

  private String textOf(int constant) {
    return text(in.getChar(places[constant]));
  }

  public byte[] bytes() {
    return bytes;
  }

  public boolean mentions(String text) {
    return Arrays.asList(texts).contains(text);
  }

  /** Returns every name, type and literal. */
  public Stream<String> texts() {
    return Arrays.stream(texts).filter(Objects::nonNull);
  }

  /** Returns the classes and descriptors that the JVM may check its access to. */
  public List<String> linked() {
    List<String> linked = new ArrayList<>();
    for (int index = 1; index < tags.length; index++) {
      if (tags[index] == CLASS || tags[index] == METHOD_TYPE) {
        linked.add(textOf(index));
      } else if (tags[index] == NAME_AND_TYPE) {
        linked.add(text(in.getChar(places[index] + 2)));
      }
    }
    return linked;
  }

  public List<Use> uses() {
    List<Use> uses = new ArrayList<>();
    for (int index = 1; index < tags.length; index++) {
      Use use = use(index);
      if (use != null) {
        uses.add(use);
      }
    }
    return uses;
  }

  /**
   * Returns what a method uses through instructions in this range of opcodes. It may give more, as
   * it takes any byte for an opcode.
   */
  public List<Use> usesIn(Member method, int firstOpcode, int lastOpcode) {
    List<Use> uses = new ArrayList<>();
    for (int at = method.codeFrom; at + 2 < method.codeTo; at++) {
      int opcode = bytes[at] & 0xff;
      Use use = opcode < firstOpcode || opcode > lastOpcode ? null : use(in.getChar(at + 1));
      if (use != null) {
        uses.add(use);
      }
    }
    return uses;
  }

  private @Nullable Use use(int index) {
    if (index >= tags.length || tags[index] < FIELD || tags[index] > INTERFACE_METHOD) {
      return null;
    }
    int member = in.getChar(places[index] + 2);
    return new Use(
        textOf(in.getChar(places[index])), textOf(member), text(in.getChar(places[member] + 2)));
  }
}
