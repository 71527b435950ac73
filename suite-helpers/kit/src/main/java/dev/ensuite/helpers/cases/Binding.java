package dev.ensuite.helpers.cases;

import dev.ensuite.helpers.kit.internal.Values;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a row's text into a record's components, and guesses nothing. */
final class Binding {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+([.,]\\d+)?|[.,]\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern COULD_BE_THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Map<Class<?>, Function<BigDecimal, Object>> NUMBERS =
      Map.of(
          Byte.class,
          BigDecimal::byteValueExact,
          Short.class,
          BigDecimal::shortValueExact,
          Integer.class,
          BigDecimal::intValueExact,
          Long.class,
          BigDecimal::longValueExact,
          Float.class,
          BigDecimal::floatValue,
          Double.class,
          BigDecimal::doubleValue,
          BigInteger.class,
          BigDecimal::toBigIntegerExact,
          BigDecimal.class,
          number -> number);

  private Binding() {}

  static <R extends Record> R bind(Row row, Class<R> type) {
    RecordComponent[] components = type.getRecordComponents();
    String place = row.header.file() + ", line " + row.line() + ": ";
    @Nullable Object[] values = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      String name = components[i].getName();
      String text = row.get(name);
      try {
        values[i] = convert(text, components[i].getType(), row.header);
      } catch (IllegalArgumentException | ArithmeticException e) {
        throw new IllegalArgumentException(
            place
                + Values.show(text)
                + " in the column '"
                + name
                + "' cannot be read as "
                + components[i].getType().getSimpleName()
                + ": "
                + e.getMessage(),
            e);
      }
    }
    try {
      Constructor<R> constructor =
          type.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw new IllegalArgumentException(
          place + type.getSimpleName() + " refuses this row: " + cause, cause);
    }
  }

  private static @Nullable Object convert(String cell, Class<?> declared, Row.Header header) {
    if (declared == String.class) {
      return cell;
    }
    String text = cell.strip();
    if (text.isEmpty()) {
      if (declared.isPrimitive()) {
        throw new IllegalArgumentException("it is empty. Fill it, or use the boxed type.");
      }
      return null;
    }
    Class<?> type = MethodType.methodType(declared).wrap().returnType();
    Function<BigDecimal, Object> narrow = NUMBERS.get(type);
    if (narrow != null) {
      return narrow.apply(number(text, header));
    }
    if (type == Boolean.class || type.isEnum()) {
      return choice(text, type.isEnum() ? List.of(type.getEnumConstants()) : List.of(true, false));
    }
    if (type == Character.class && text.length() == 1) {
      return text.charAt(0);
    }
    if (type == UUID.class || type == URI.class) {
      return type == UUID.class ? UUID.fromString(text) : URI.create(text);
    }
    try {
      return type.getMethod("parse", CharSequence.class).invoke(null, text);
    } catch (InvocationTargetException e) {
      throw new IllegalArgumentException(
          "write it in ISO form, as in 2026-01-31 or 2026-01-31T09:30:00Z.", e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          "make the component a String, and convert it yourself.", e);
    }
  }

  private static BigDecimal number(String text, Row.Header header) {
    if (text.length() > 1000 || !NUMBER.matcher(text).matches()) {
      throw new IllegalArgumentException(
          "write a plain number, with no unit or thousands separator.");
    }
    Character mark = header.decimalMark();
    // Spreadsheets save with commas between cells only where the point is the decimal mark.
    boolean clear =
        !COULD_BE_THOUSANDS.matcher(text).matches()
            || (header.delimiter() == ',' && text.contains("."));
    if (mark == null && !clear) {
      throw new IllegalArgumentException(
          "the mark may separate decimals or thousands. Say which with"
              + " Table.options().decimalMark(c).");
    }
    if (mark != null && text.contains(mark == '.' ? "," : ".")) {
      throw new IllegalArgumentException(
          "the decimal mark is '" + mark + "'. Leave out the thousands separator.");
    }
    return new BigDecimal(text.replace(',', '.'));
  }

  private static Object choice(String text, List<?> choices) {
    List<String> names =
        choices.stream()
            .map(each -> each instanceof Enum<?> constant ? constant.name() : each.toString())
            .toList();
    List<String> keys = names.stream().map(Row::key).toList();
    if (!names.contains(text) && Collections.frequency(keys, Row.key(text)) != 1) {
      throw new IllegalArgumentException("it accepts " + names + ".");
    }
    return choices.get(names.contains(text) ? names.indexOf(text) : keys.indexOf(Row.key(text)));
  }
}
