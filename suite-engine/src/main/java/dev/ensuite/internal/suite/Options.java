package dev.ensuite.internal.suite;

import dev.ensuite.Test;
import dev.ensuite.TestSuite;
import dev.ensuite.internal.config.Durations;
import dev.ensuite.internal.config.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestTag;

/** The attributes of {@code @TestSuite} or {@code @Test}, with bad values left out. */
public record Options(
    String displayName,
    boolean parallel,
    boolean exclusive,
    Set<String> tags,
    Set<String> locks,
    @Nullable Duration timeout,
    @Nullable String skip,
    @Nullable Integer retries,
    @Nullable String fails) {

  public static final Options NONE =
      new Options("", false, false, Set.of(), Set.of(), null, null, null, null);

  static Options of(TestSuite a, String place, List<String> mistakes) {
    Checker check = new Checker("@TestSuite on " + place, mistakes);
    return new Options(
        a.name(),
        a.parallel(),
        a.exclusive(),
        check.tags(a.tags()),
        check.locks(a.locks()),
        check.timeout(a.timeout()),
        check.reason("skip", a.skip()),
        check.retries(a.retries()),
        null);
  }

  static Options of(Test a, String place, List<String> mistakes) {
    if (!a.parallel()
        && !a.exclusive()
        && a.name().isEmpty()
        && a.timeout().isEmpty()
        && a.skip().isEmpty()
        && a.fails().isEmpty()
        && a.retries() == -1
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
        check.reason("skip", a.skip()),
        check.retries(a.retries()),
        check.reason("fails", a.fails()));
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

    @Nullable Integer retries(int count) {
      boolean valid = count >= 0 && count <= Settings.MAX_RETRIES;
      if (!valid && count != -1) {
        refuse("has " + count + " retries. Give a number from 0 to " + Settings.MAX_RETRIES);
      }
      return valid ? count : null;
    }

    @Nullable String reason(String attribute, String reason) {
      if (reason.isBlank() && !reason.isEmpty()) {
        refuse("has a blank " + attribute + ". Give the reason, or remove the attribute");
      }
      return reason.isBlank() ? null : reason;
    }
  }
}
