package dev.ensuite.internal.suite;

import dev.ensuite.Test;
import dev.ensuite.TestSuite;
import dev.ensuite.internal.config.Durations;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestTag;

/** The attributes that {@code @TestSuite} and {@code @Test} share, with bad values left out. */
public record Options(
    String displayName,
    boolean parallel,
    boolean exclusive,
    Set<String> tags,
    Set<String> locks,
    @Nullable Duration timeout,
    @Nullable String skip) {

  public static final Options NONE = new Options("", false, false, Set.of(), Set.of(), null, null);

  static Options of(TestSuite a, String place, List<String> mistakes) {
    Checker check = new Checker("@TestSuite on " + place, mistakes);
    return new Options(
        a.name(),
        a.parallel(),
        a.exclusive(),
        check.tags(a.tags()),
        check.locks(a.locks()),
        check.timeout(a.timeout()),
        check.skip(a.skip()));
  }

  static Options of(Test a, String place, List<String> mistakes) {
    if (!a.parallel()
        && !a.exclusive()
        && a.name().isEmpty()
        && a.timeout().isEmpty()
        && a.skip().isEmpty()
        && a.tags().length == 0
        && a.locks().length == 0) {
      return NONE;
    }
    Checker check = new Checker("@Test on " + place, mistakes);
    if (a.parallel() && a.exclusive()) {
      check.refuse("is both parallel and exclusive. Keep one of them");
    }
    return new Options(
        a.name(),
        a.parallel(),
        a.exclusive(),
        check.tags(a.tags()),
        check.locks(a.locks()),
        check.timeout(a.timeout()),
        check.skip(a.skip()));
  }

  private record Checker(String place, List<String> mistakes) {
    void refuse(String why) {
      mistakes.add(place + " " + why + ".");
    }

    Set<String> tags(String[] tags) {
      Set<String> valid = tags.length == 0 ? Set.of() : new LinkedHashSet<>();
      for (String tag : tags) {
        if (TestTag.isValid(tag)) {
          valid.add(tag.strip());
        } else {
          refuse("has the tag '" + tag + "'. A tag is one word without any of , ( ) & | !");
        }
      }
      return valid;
    }

    Set<String> locks(String[] locks) {
      for (String lock : locks) {
        if (lock.isBlank()) {
          refuse("has a blank lock. Name the resource that it guards");
        }
      }
      return locks.length == 0 ? Set.of() : Set.copyOf(Arrays.asList(locks));
    }

    @Nullable Duration timeout(String text) {
      Duration timeout = text.isEmpty() ? null : Durations.parse(text);
      if (timeout == null && !text.isEmpty()) {
        refuse("has the timeout '" + text + "'. Write " + Durations.ACCEPTED);
      }
      return timeout;
    }

    @Nullable String skip(String reason) {
      if (reason.isBlank() && !reason.isEmpty()) {
        refuse("has a blank skip. Give the reason, or remove the attribute");
      }
      return reason.isBlank() ? null : reason;
    }
  }
}
