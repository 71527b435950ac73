package dev.ensuite.helpers.mariadb.internal.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ensuite.helpers.mariadb.internal.schema.Column;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/**
 * How the log holds one column's values. The methods throw IllegalArgumentException for a type that
 * they do not know.
 *
 * @param first the first byte that the table map has for it, if any
 */
record Field(int type, int first, int second) {
  private static final int DATE = 10;
  private static final int VARCHAR = 15;
  private static final int BIT = 16;
  private static final int TIMESTAMP = 17;
  private static final int DATETIME = 18;
  private static final int TIME = 19;
  private static final int DECIMAL = 246;
  private static final int ENUM = 247;
  private static final int SET = 248;
  private static final int CHAR = 254;

  private static final Map<Integer, Integer> INTEGERS = Map.of(1, 1, 2, 2, 9, 3, 3, 4, 8, 8);

  // FLOAT, DOUBLE, DATE and YEAR.
  private static final Map<Integer, Integer> OTHERS = Map.of(4, 4, 5, 8, DATE, 3, 13, 1);

  // A compressed BLOB, VECTOR, JSON, BLOB and GEOMETRY.
  private static final Set<Integer> LONG = Set.of(140, 242, 245, 252, 255);
  private static final int COMPRESSED_VARCHAR = 141;

  // The bytes that a decimal needs for up to nine digits.
  private static final int[] DIGIT_BYTES = {0, 1, 1, 2, 2, 3, 3, 4, 4, 4};

  static Field read(int type, ByteBuffer map) {
    return switch (type) {
      case VARCHAR, COMPRESSED_VARCHAR, BIT, DECIMAL, CHAR ->
          new Field(type, map.get() & 0xFF, map.get() & 0xFF);
      case 4, 5, TIMESTAMP, DATETIME, TIME -> new Field(type, map.get(), 0);
      default -> new Field(type, LONG.contains(type) ? map.get() : 0, 0);
    };
  }

  /** Reads a number whose lowest byte comes first. */
  static long number(ByteBuffer in, int bytes) {
    long number = 0;
    for (int i = 0; i < bytes; i++) {
      number |= (in.get() & 0xFFL) << (8 * i);
    }
    return number;
  }

  private static long bigEndian(ByteBuffer in, int bytes) {
    return bytes == 0 ? 0 : Long.reverseBytes(number(in, bytes)) >>> (8 * (Long.BYTES - bytes));
  }

  private static int decimalBytes(int digits) {
    return digits / 9 * 4 + DIGIT_BYTES[digits % 9];
  }

  private int charBytes() {
    return second | (((first & 0x30) ^ 0x30) << 4);
  }

  /** Moves past a value's own count of bytes, if it has one, and returns its length. */
  int length(ByteBuffer row) {
    Integer fixed = INTEGERS.getOrDefault(type, OTHERS.get(type));
    if (fixed != null) {
      return fixed;
    } else if (LONG.contains(type)) {
      return (int) number(row, first);
    }
    return switch (type) {
      case VARCHAR, COMPRESSED_VARCHAR -> (int) number(row, second == 0 ? 1 : 2);
      case CHAR ->
          first == ENUM || first == SET ? second : (int) number(row, charBytes() > 255 ? 2 : 1);
      case BIT -> second + (first > 0 ? 1 : 0);
      case TIMESTAMP -> 4 + (first + 1) / 2;
      case DATETIME -> 5 + (first + 1) / 2;
      case TIME -> 3 + (first + 1) / 2;
      case DECIMAL -> decimalBytes(first - second) + decimalBytes(second);
      default -> throw new IllegalArgumentException("The type " + type);
    };
  }

  /** Returns a key's value as a query of the column gives it. */
  String value(Column column, ByteBuffer in) {
    String kind = column.type();
    if ((INTEGERS.containsKey(type) && kind.endsWith("int"))
        || (type == CHAR && kind.equals(Column.CHOICE))) {
      int unused = Long.SIZE - 8 * in.remaining();
      long number = number(in, in.remaining());
      return column.unsigned()
          ? Long.toUnsignedString(number)
          : Long.toString(number << unused >> unused);
    }
    boolean string =
        type == VARCHAR || (type == CHAR && first != ENUM && first != SET) || type == 252;
    if (string && (column.isText() || column.isBytes() || kind.equals("uuid"))) {
      String bytes = ISO_8859_1.decode(in).toString();
      // The log leaves out the padding, which a query does only for text.
      bytes =
          type == CHAR && !column.isText()
              ? bytes + "\0".repeat(charBytes() - bytes.length())
              : bytes;
      return kind.equals("uuid") ? uuid(bytes) : bytes;
    }
    return switch (type + " " + kind) {
      case DATE + " date" -> date(number(in, 3));
      case DATETIME + " datetime" -> dateTime(bigEndian(in, 5)) + fraction(in);
      case TIMESTAMP + " timestamp" -> timestamp(bigEndian(in, 4)) + fraction(in);
      case DECIMAL + " decimal" -> decimal(in);
      default -> throw new IllegalArgumentException("A key of the type " + kind);
    };
  }

  private static String uuid(String bytes) {
    ByteBuffer in = ISO_8859_1.encode(bytes);
    return new UUID(in.getLong(), in.getLong()).toString();
  }

  private static String format(String form, Object... parts) {
    return String.format(Locale.ROOT, form, parts);
  }

  private static String date(long packed) {
    return format("%04d-%02d-%02d", packed >> 9, (packed >> 5) & 15, packed & 31);
  }

  private static String dateTime(long packed) {
    long months = (packed >> 22) & 0x1FFFF;
    return format(
        "%04d-%02d-%02d %02d:%02d:%02d",
        months / 13,
        months % 13,
        (packed >> 17) & 31,
        (packed >> 12) & 31,
        (packed >> 6) & 63,
        packed & 63);
  }

  private static String timestamp(long seconds) {
    return seconds == 0
        ? dateTime(0)
        : format("%1$tF %1$tT", LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC));
  }

  private String fraction(ByteBuffer in) {
    int bytes = in.remaining();
    return bytes == 0
        ? ""
        : "." + format("%0" + 2 * bytes + "d", bigEndian(in, bytes)).substring(0, first);
  }

  /** Groups of nine digits run outwards from the point. A negative one has all bits flipped. */
  private String decimal(ByteBuffer in) {
    byte[] bytes = new byte[in.remaining()];
    in.get(bytes);
    boolean negative = bytes[0] >= 0;
    bytes[0] ^= (byte) 0x80;
    for (int i = 0; negative && i < bytes.length; i++) {
      bytes[i] ^= (byte) 0xFF;
    }
    ByteBuffer groups = ByteBuffer.wrap(bytes);
    BigInteger digits = BigInteger.valueOf(bigEndian(groups, DIGIT_BYTES[(first - second) % 9]));
    for (int left = (first - second) / 9 * 9 + second; left > 0; left -= 9) {
      int count = Math.min(left, 9);
      digits =
          digits
              .multiply(BigInteger.TEN.pow(count))
              .add(BigInteger.valueOf(bigEndian(groups, DIGIT_BYTES[count])));
    }
    return new BigDecimal(negative ? digits.negate() : digits, second).toPlainString();
  }
}
