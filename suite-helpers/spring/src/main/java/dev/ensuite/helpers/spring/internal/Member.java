package dev.ensuite.helpers.spring.internal;

import dev.ensuite.Helper;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A service of a sandbox.
 *
 * @param name its field's, if that tells it from others of its kind; else empty
 * @param peer the property of a peer; else empty
 */
public record Member(Helper helper, String name, String peer) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Member that
        && helper == that.helper
        && name.equals(that.name)
        && peer.equals(that.peer);
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(helper);
  }

  /** Whether a bean or a property has this member's name in its own, in any style of spelling. */
  public boolean isNamedIn(String text) {
    return plain(text)
        .contains(plain(name).replaceFirst("(?<=.)(datasource|database|db|redis|kafka)$", ""));
  }

  private static String plain(String text) {
    return text.replaceAll("[^\\p{Alnum}]", "").toLowerCase(Locale.ROOT);
  }

  /** Returns the member that a bean is for: the only one, or the one whose name it has. */
  public static Optional<Member> pick(List<Member> members, String bean) {
    return members.stream()
        .filter(member -> member.isNamedIn(bean))
        .max(Comparator.comparing(member -> member.name.length()));
  }
}
