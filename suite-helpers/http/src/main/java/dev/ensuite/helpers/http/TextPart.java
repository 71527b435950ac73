package dev.ensuite.helpers.http;

import dev.ensuite.helpers.http.internal.message.Text;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A textual part of a message, from which to make a check. A header, query parameter, cookie or
 * form field may have several values; unless a method says otherwise, one that fits is enough.
 */
public final class TextPart {
  private final String name;
  private final Function<RecordedMessage, List<String>> values;
  private final boolean isHeader;

  TextPart(String name, Function<RecordedMessage, List<String>> values, boolean isHeader) {
    this.name = name;
    this.values = values;
    this.isHeader = isHeader;
  }

  static TextPart single(String name, Function<RecordedMessage, @Nullable String> value) {
    return new TextPart(name, message -> Stream.ofNullable(value.apply(message)).toList(), false);
  }

  /** The part is there, even if empty. */
  public HttpCheck isPresent() {
    return all("to be present", found -> !found.isEmpty());
  }

  /** The part is not there. */
  public HttpCheck isAbsent() {
    return all("to be absent", List::isEmpty);
  }

  /** A value equals the text. So may a header's values, joined by a comma and a space. */
  public HttpCheck is(String value) {
    return all(
        "to be " + Text.quoted(value),
        found ->
            found.contains(value)
                || (isHeader && !found.isEmpty() && String.join(", ", found).equals(value)));
  }

  /** The values are exactly these, in order. A header's may also be one comma-separated list. */
  public HttpCheck are(String... expected) {
    List<String> wanted = List.of(expected);
    return all(
        "to be " + show(wanted),
        found ->
            found.equals(wanted)
                || (isHeader
                    && found.stream()
                        .flatMap(line -> Stream.of(line.split(",")))
                        .map(String::strip)
                        .toList()
                        .equals(wanted)));
  }

  /** A value contains the text. */
  public HttpCheck contains(String text) {
    return passes("to contain " + Text.quoted(text), value -> value.contains(text));
  }

  /** A whole value matches the regular expression. */
  public HttpCheck matches(String regex) {
    return passes("to match " + regex, Pattern.compile(regex).asMatchPredicate());
  }

  /**
   * A whole value matches the glob: {@code *} stands for any text without a slash, {@code **} for
   * any.
   */
  public HttpCheck matchesGlob(String glob) {
    return passes("to be " + Text.quoted(glob), Text.glob(glob).asMatchPredicate());
  }

  /** A value passes the test. {@code expected} reads as in "to be a date". */
  public HttpCheck passes(String expected, Predicate<String> test) {
    return all(expected, found -> found.stream().anyMatch(test));
  }

  private HttpCheck all(String expected, Predicate<List<String>> test) {
    return new HttpCheck(
        name + " " + expected,
        message -> {
          List<String> found = values.apply(message);
          return new HttpCheck.Finding(test.test(found), !found.isEmpty(), show(found));
        });
  }

  private static String show(List<String> values) {
    return values.isEmpty()
        ? "none"
        : values.stream().map(Text::quoted).collect(Collectors.joining(", "));
  }
}
