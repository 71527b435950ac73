package dev.ensuite.helpers.sandbox;

import dev.ensuite.Key;
import dev.ensuite.TestScope;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What a run has put in place of what. Each line is printed once. */
final class Announcements {
  private static final Key<Set<String>> SAID = Key.named("what the sandbox has said");

  private Announcements() {}

  static void say(TestScope t, String sentence) {
    if (t.shared(SAID, run -> ConcurrentHashMap.newKeySet()).add(sentence)) {
      System.err.println("Ensuite: " + sentence);
    }
  }
}
