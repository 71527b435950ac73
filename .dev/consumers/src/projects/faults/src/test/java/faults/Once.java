package faults;

import dev.ensuite.TestScope;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Tells the first attempt from a rerun in the same JVM. */
final class Once {
  private static final Set<String> SEEN = ConcurrentHashMap.newKeySet();

  private Once() {}

  static boolean first(TestScope t) {
    return SEEN.add(t.path());
  }
}
