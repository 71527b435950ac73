package dev.ensuite.helpers.mail.internal;

import dev.ensuite.helpers.mail.Letter;
import dev.ensuite.helpers.services.spi.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a server has seen, and how it is to fail. Immutable.
 *
 * @param refused addresses, in lower case
 * @param failures how many attempts are yet to fail
 */
public record Inbox(@Nullable Arrival last, Set<String> refused, int failures) {
  public static final Inbox EMPTY = new Inbox(null, Set.of(), 0);

  private static final int SHOWN = 20;

  /** A letter, or what the server has said in place of taking one. States share earlier ones. */
  static final class Arrival {
    final @Nullable Arrival earlier;
    final Object what;

    Arrival(@Nullable Arrival earlier, Object what) {
      this.earlier = earlier;
      this.what = what;
    }
  }

  public Inbox with(Letter letter) {
    return new Inbox(new Arrival(last, letter), refused, failures);
  }

  public Inbox withRefusal(String what) {
    return new Inbox(new Arrival(last, "refused: " + what), refused, failures);
  }

  public Inbox refusing(String recipient) {
    Set<String> more = new HashSet<>(refused);
    more.add(recipient.toLowerCase(Locale.ROOT));
    return new Inbox(last, Set.copyOf(more), failures);
  }

  public boolean refuses(String recipient) {
    return refused.contains(recipient.toLowerCase(Locale.ROOT));
  }

  public Inbox failing(int attempts) {
    return new Inbox(last, refused, attempts);
  }

  private List<Object> arrivals(Inbox start) {
    List<Object> all = new ArrayList<>();
    for (Arrival each = last; each != null && each != start.last; each = each.earlier) {
      all.add(each.what);
    }
    Collections.reverse(all);
    return all;
  }

  public List<Letter> since(Inbox start) {
    return arrivals(start).stream()
        .filter(Letter.class::isInstance)
        .map(Letter.class::cast)
        .toList();
  }

  public List<String> describe(Inbox start) {
    return Messages.first(arrivals(start), SHOWN, "", Object::toString);
  }
}
