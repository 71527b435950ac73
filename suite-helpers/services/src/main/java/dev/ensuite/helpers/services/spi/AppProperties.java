package dev.ensuite.helpers.services.spi;

import static java.util.Objects.requireNonNullElse;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An application's own configuration, in whatever framework, as the sandbox shows it to a helper.
 *
 * @param keys those that can be listed
 * @param read gives a property's value, or null if it has none or that cannot be read. It may start
 *     a container, so read only what may be yours.
 */
public record AppProperties(Collection<String> keys, UnaryOperator<@Nullable String> read) {
  /** Returns a property's value, unless that is empty. */
  public Optional<String> get(String key) {
    return Optional.ofNullable(read.apply(key)).filter(value -> !value.isBlank());
  }

  /**
   * Returns whether a property is listed and cannot be read, as when only production can expand it.
   */
  public boolean isUnreadable(String key) {
    return keys.contains(key) && read.apply(key) == null;
  }

  /** Returns the keys that match a regular expression as a whole, in any case, sorted. */
  public List<String> matching(String regex) {
    Pattern pattern = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    return keys.stream().filter(pattern.asMatchPredicate()).distinct().sorted().toList();
  }

  /** Returns whether any of these classes is on the application's class path. */
  public boolean hasClass(String... names) {
    ClassLoader loader =
        requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), ClassLoader.getSystemClassLoader());
    return Stream.of(names)
        .anyMatch(name -> loader.getResource(name.replace('.', '/') + ".class") != null);
  }
}
