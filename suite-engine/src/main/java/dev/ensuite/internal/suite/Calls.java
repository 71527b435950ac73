package dev.ensuite.internal.suite;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads from a class file which methods call which. */
final class Calls {
  private static final Pattern ASSERTS =
      Pattern.compile("(assert|should|verify|expect|andExpect).*|fail");
  private static final int FIRST_INVOKE = 0xB6;
  private static final int LAST_INVOKE = 0xB9;

  private final DataInputStream in;
  private final Map<Integer, String> texts = new HashMap<>();

  /** From each reference to a method to its name and type, and from that to the name. */
  private final Map<Integer, Integer> methods = new HashMap<>();

  private final Map<Integer, Integer> names = new HashMap<>();
  private final Map<String, Set<String>> byCaller = new HashMap<>();

  private Calls(byte[] bytes) throws IOException {
    in = new DataInputStream(new ByteArrayInputStream(bytes));
    in.skipNBytes(8);
    readConstants();
    in.skipNBytes(6);
    in.skipNBytes(2L * in.readChar());
    readMembers();
    readMembers();
  }

  /** The method's lambdas and coroutines count as parts of it. In doubt it is true. */
  static boolean assertsAndIsNotCalled(Method method, String name) {
    Class<?> type = method.getDeclaringClass();

    try {
      Calls own = new Calls(read(type, type.getName()).orElseThrow(IOException::new));
      Set<String> called = new HashSet<>();
      for (Map.Entry<String, Set<String>> caller : own.byCaller.entrySet()) {
        if (caller.getKey().equals(name) || caller.getKey().startsWith(name + "$")) {
          called.addAll(caller.getValue());
        } else if (caller.getValue().contains(method.getName())) {
          return false;
        }
      }
      Optional<byte[]> part = read(type, type.getName() + "$" + name + "$1");
      if (part.isPresent()) {
        new Calls(part.get()).byCaller.values().forEach(called::addAll);
      }
      return called.stream().anyMatch(ASSERTS.asMatchPredicate());
    } catch (IOException unreadable) {
      return true;
    }
  }

  private static Optional<byte[]> read(Class<?> beside, String className) throws IOException {
    try (InputStream file =
        beside.getResourceAsStream("/" + className.replace('.', '/') + ".class")) {
      return file == null ? Optional.empty() : Optional.of(file.readAllBytes());
    }
  }

  private void readConstants() throws IOException {
    int count = in.readChar();
    int index = 1;
    while (index < count) {
      int tag = in.readByte();
      switch (tag) {
        case 1 -> texts.put(index, in.readUTF());
        case 10, 11 -> methods.put(index, in.readInt() & 0xFFFF);
        case 12 -> names.put(index, in.readInt() >>> 16);
        case 7, 8, 16, 19, 20 -> in.skipNBytes(2);
        case 15 -> in.skipNBytes(3);
        case 5, 6 -> in.skipNBytes(8);
        default -> in.skipNBytes(4);
      }
      index += tag == 5 || tag == 6 ? 2 : 1;
    }
  }

  private void readMembers() throws IOException {
    for (int members = in.readChar(); members > 0; members--) {
      String name = requireNonNull(texts.get(in.readInt() & 0xFFFF));
      in.skipNBytes(2);
      for (int attributes = in.readChar(); attributes > 0; attributes--) {
        boolean isCode = "Code".equals(texts.get((int) in.readChar()));
        ByteBuffer body = ByteBuffer.wrap(in.readNBytes(in.readInt()));
        if (isCode) {
          noteCalls(name, body.slice(8, body.getInt(4)));
        }
      }
    }
  }

  /** An operand that looks like a call and is followed by a method's number is rare enough. */
  private void noteCalls(String caller, ByteBuffer code) {
    for (int at = 0; at + 2 < code.limit(); at++) {
      int operation = code.get(at) & 0xFF;
      Integer method = methods.get((int) code.getChar(at + 1));
      if (operation >= FIRST_INVOKE && operation <= LAST_INVOKE && method != null) {
        byCaller
            .computeIfAbsent(caller, any -> new HashSet<>())
            .add(requireNonNull(texts.get(names.get(method))));
      }
    }
  }
}
